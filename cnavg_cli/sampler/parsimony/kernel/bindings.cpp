// The module cnavg_cli.sampler.parsimony._kernel, whose types are in _kernel.pyi.
// Every argument is checked here, so that the rest of the kernel can trust its indices.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <cmath>
#include <cstring>
#include <functional>
#include <map>

#include "walker.hpp"

namespace py = pybind11;
using namespace cnavg;

namespace {

// Far above any copy number, and far enough below the largest int for sums of products.
constexpr int MAX_AMOUNT = 1 << 24;
constexpr int MAX_DOUBLINGS = 2;

void require(bool holds, const char* fault) {
    if (!holds) throw py::value_error(fault);
}

Graph make_graph(const std::vector<std::vector<std::int64_t>>& cuts,
                 const std::vector<bool>& circular, const std::vector<int>& normal_copies,
                 const std::vector<std::array<int, 2>>& junctions) {
    require(!cuts.empty() && circular.size() == cuts.size() && normal_copies.size() == cuts.size(),
            "a graph needs contigs, each with a shape and a normal copy number");
    std::int64_t vertices = 0;
    for (const auto& places : cuts) {
        require(places.size() > 1 && places.front() >= 0 && places.back() < std::int64_t(1) << 48 &&
                    std::adjacent_find(places.begin(), places.end(), std::greater_equal()) ==
                        places.end(),
                "a contig needs two or more cuts, in rising order");
        vertices += 2 * (places.size() - 1);
    }
    for (const int copies : normal_copies)
        require(0 <= copies && copies <= MAX_AMOUNT >> MAX_DOUBLINGS,
                "a normal copy number is out of range");
    for (const auto& [u, v] : junctions)
        require(OMEGA <= u && u <= v && 0 <= v && v < vertices, "a junction is not on the graph");
    return {cuts, circular, normal_copies, junctions};
}

// On a circular contig, what rises must fall again.
bool is_balanced(const Flow& flow, const Graph& graph) {
    std::map<int, std::int64_t> rises;
    for (const Term& term : flow.junctions)
        for (const int vertex : graph.junctions[term.index].vertices)
            if (vertex != OMEGA && graph.contigs[graph.vertices[vertex].contig].circular)
                rises[graph.vertices[vertex].contig] +=
                    is_head(vertex) ? -term.weight : term.weight;
    return std::none_of(rises.begin(), rises.end(), [](auto rise) { return rise.second; });
}

// A flow crosses to Python as pairs of int32, with contigs numbered after the junctions.
py::bytes pack(const Flow& flow, const Graph& graph) {
    Sparse terms = flow.junctions;
    for (const Term& term : flow.offsets)
        terms.push_back({int(graph.junctions.size()) + term.index, term.weight});
    return {reinterpret_cast<const char*>(terms.data()), terms.size() * sizeof(Term)};
}

Flow unpack(const std::string& packed, const Graph& graph) {
    const int junctions = graph.junctions.size(), coordinates = junctions + graph.contigs.size();
    require(packed.size() % sizeof(Term) == 0, "not a packed flow");
    Flow flow;
    int previous = -1;
    for (std::size_t at = 0; at < packed.size(); at += sizeof(Term)) {
        Term term;
        std::memcpy(&term, packed.data() + at, sizeof(Term));
        require(previous < term.index && term.index < coordinates,
                "not a packed flow of this graph");
        require(term.weight && std::llabs(term.weight) <= MAX_AMOUNT, "a weight is out of range");
        previous = term.index;
        if (term.index < junctions)
            flow.junctions.push_back(term);
        else
            flow.offsets.push_back({term.index - junctions, term.weight});
    }
    require(is_balanced(flow, graph), "a flow is not balanced");
    return flow;
}

bool load(Walker& walker, int doublings, const std::vector<std::string>& flows,
          const std::vector<int>& copies, const std::vector<double>& times) {
    require(copies.size() == flows.size() && times.size() == flows.size(),
            "each step needs a flow, copies and a time");
    if (doublings < 0 || doublings > MAX_DOUBLINGS) return false;
    std::vector<Step> steps;
    for (std::size_t i = 0; i < flows.size(); ++i) {
        if (copies[i] < 1 || !(times[i] >= 0 && times[i] < doublings + 1)) return false;
        const double amount = std::ldexp(copies[i], doublings - int(times[i]));
        if (amount > MAX_AMOUNT) return false;
        steps.push_back({unpack(flows[i], walker.graph), int(amount), times[i]});
    }
    auto state = std::make_unique<State>(walker.graph, doublings);
    if (!state->load(steps)) return false;
    walker.state = std::move(state);
    return true;
}

py::tuple dump(const Walker& walker) {
    py::list flows, copies, times;
    for (const Event* event : walker.state->in_order()) {
        flows.append(pack(event->flow, walker.graph));
        copies.append(event->copies(walker.state->doublings));
        times.append(event->time);
    }
    return py::make_tuple(walker.state->doublings, flows, copies, times);
}

// Whether each flow may be an event that carries no junction.
std::vector<bool> are_simple(const Graph& graph, const std::vector<std::string>& flows) {
    Layout layout(graph);
    Support support(graph);
    std::vector<bool> simple;
    for (const std::string& packed : flows) {
        require(!packed.empty(), "an event is empty");
        const Flow flow = unpack(packed, graph);
        layout.place(flow);
        support.build(flow, layout);
        simple.push_back(support.connected() && support.near_primary());
    }
    return simple;
}

Random make_random(std::array<std::uint64_t, 4> words) {
    require(words != decltype(words){}, "a random state of zeros never changes");
    return {words};
}

void set_foci(Walker& walker, std::vector<int> foci) {
    const int coordinates = walker.graph.junctions.size() + walker.graph.contigs.size();
    require(!foci.empty(), "a walker needs a focus");
    for (const int focus : foci)
        require(0 <= focus && focus < coordinates, "a focus is not on the graph");
    walker.foci = std::move(foci);
}

void set_inverse_temperature(Walker& walker, double value) {
    require(std::isfinite(value) && value > 0, "an inverse temperature must be positive");
    walker.inverse_temperature = value;
}

std::int64_t run(Walker& walker, std::int64_t attempts) {
    require(attempts >= 0, "the number of attempts is negative");
    const py::gil_scoped_release unlocked;
    return walker.run(attempts);
}

}  // namespace

PYBIND11_MODULE(_kernel, module) {
    module.attr("MAX_WEIGHT") = MAX_WEIGHT;
    module.attr("MOVES") = py::tuple(py::cast(MOVE_NAMES));

    py::class_<Graph>(module, "Graph").def(py::init(&make_graph)).def("are_simple", &are_simple);

    py::class_<Walker>(module, "Walker")
        .def(py::init([](const Graph& graph) {
                 auto walker = std::make_unique<Walker>(graph);
                 walker->random = make_random({1, 2, 3, 4});
                 load(*walker, 0, {}, {}, {});
                 return walker;
             }),
             py::keep_alive<1, 2>())
        .def("load", &load)
        .def("dump", &dump)
        .def("run", &run)
        .def("score", [](const Walker& walker) { return walker.state->score(); })
        .def("log_measure", [](const Walker& walker) { return walker.state->log_measure(); })
        .def_property(
            "random", [](const Walker& walker) { return walker.random.words; },
            [](Walker& walker, std::array<std::uint64_t, 4> words) {
                walker.random = make_random(words);
            })
        .def_property(
            "foci", [](const Walker& walker) { return walker.foci; }, &set_foci)
        .def_property(
            "inverse_temperature", [](const Walker& walker) { return walker.inverse_temperature; },
            &set_inverse_temperature)
        .def_readwrite("cheap_junctions", &Walker::cheap_junctions)
        .def_readwrite("enabled", &Walker::enabled)
        .def_readwrite("ratio_errors", &Walker::ratio_errors)
        .def_readwrite("hastings", &Walker::hastings)
        .def_readwrite("counts_effort", &Walker::counts_effort);
}
