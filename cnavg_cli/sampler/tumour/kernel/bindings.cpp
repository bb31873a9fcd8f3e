// The module cnavg_cli.sampler.tumour._kernel, whose types are in _kernel.pyi.
#include <pybind11/numpy.h>
#include <pybind11/stl.h>

#include "graft.hpp"
#include "reading.hpp"
#include "record.hpp"
#include "start.hpp"
#include "walker.hpp"

namespace py = pybind11;
using namespace cnavg::tumour;

namespace {

struct Model {
    const Genome genome;
    const Prior prior;
};

// The slot, the least slot of its event, its stage, and for each end its homologue, its partner and
// whether its link wraps. Then its copies.
using Row = std::array<int, 9 + STAGES>;
using Offsets = std::vector<std::array<Counts, 2>>;

State& state_of(const Walker& walker) {
    require(walker.state != nullptr, "the walker has no history yet");
    return *walker.state;
}

std::unique_ptr<State> blank_state(const Walker& walker) {
    return std::make_unique<State>(walker.genome, walker.prior, walker.doublings);
}

bool start(Walker& walker, int epoch) {
    require(epoch >= 0 && epoch <= walker.doublings, "there is no such epoch");
    auto state = blank_state(walker);
    if (!load_start(*state, epoch, walker.random)) return false;
    walker.state = std::move(state);
    return true;
}

bool load(Walker& walker, const std::vector<Row>& rows, const Offsets& offsets,
          const std::optional<std::vector<double>>& rates) {
    std::vector<Junction> junctions(walker.genome.slots.size());
    for (const Row& row : rows) {
        if (row[0] < 0 || row[0] >= int(junctions.size()) || row[1] < 0) return false;
        Junction& junction = junctions[row[0]];
        junction = {row[1], row[2], {row[3], row[4]}, {row[5], row[6]}, {row[7] > 0, row[8] > 0},
                    {}};
        std::copy(row.end() - STAGES, row.end(), junction.copies.begin());
    }
    auto state = blank_state(walker);
    if ((rates && !state->rates.load(*rates)) || !state->load(junctions, offsets)) return false;
    walker.state = std::move(state);
    return true;
}

void take_from(Walker& host, const Walker& donor) {
    require(&host != &donor && &host.genome == &donor.genome && host.doublings == donor.doublings,
            "the donor is not another walker of the same kind");
    state_of(host), state_of(donor);
    host.state = graft(std::move(host.state), *donor.state);
}

py::tuple dump(const Walker& walker) {
    const State& state = state_of(walker);
    std::vector<Row> rows;
    for (int slot : state.present) {
        const Junction& each = state.junctions[slot];
        const bool second = walker.genome.slots[slot].sides == 2;
        rows.push_back({slot, state.events[each.event][0], each.stage, each.homologue[0],
                        second ? each.homologue[1] : 0, each.partner[0],
                        second ? each.partner[1] : THREADED, each.wraps[0],
                        second && each.wraps[1]});
        std::copy(each.copies.begin(), each.copies.end(), rows.back().end() - STAGES);
    }
    return py::make_tuple(rows, state.offsets, state.rates.dump());
}

py::list packed(const std::vector<Terms>& flows) {
    static_assert(sizeof(Terms::value_type) == 2 * sizeof(std::int32_t));
    py::list list;
    for (const Terms& terms : flows)
        list.append(py::bytes(terms.empty() ? "" : reinterpret_cast<const char*>(terms.data()),
                              terms.size() * sizeof(Terms::value_type)));
    return list;
}

template <typename Value>
py::array_t<Value> array(const std::vector<Value>& values) {
    return py::array_t<Value>(values.size(), values.data());
}

py::tuple record(Walker& walker, bool likeliest) {
    State& state = state_of(walker);
    Record drawn;
    {
        py::gil_scoped_release released;
        drawn = draw_record(state, likeliest, walker.random);
    }
    return py::make_tuple(packed(drawn.flows), packed(drawn.alleles), array(drawn.copies),
                          array(drawn.epochs), array(drawn.episodes), array(drawn.homologues),
                          array(drawn.presence));
}

void set_focus(Walker& walker, const std::vector<int>& contigs) {
    require(!contigs.empty(), "the focus is empty");
    for (int contig : contigs)
        require(contig >= 0 && contig < int(walker.genome.contigs.size()),
                "the focus names no contig");
    walker.set_focus(contigs);
}

}  // namespace

PYBIND11_MODULE(_kernel, module) {
    module.attr("STAGES") = STAGES;
    module.attr("MOVES") = py::tuple(py::cast(MOVE_NAMES));

    py::class_<Model>(module, "Model")
        .def(py::init([](const py::object& backbone, const py::object& prior) {
            return new Model{read_genome(backbone), read_prior(prior)};
        }));

    py::class_<Walker>(module, "Walker")
        .def(py::init([](const Model& model, int doublings, std::array<std::uint64_t, 4> words) {
                 require(doublings >= 0 && doublings < MOST_EPOCHS, "there are too many doublings");
                 require(words != std::array<std::uint64_t, 4>{}, "the random state is empty");
                 auto walker = std::make_unique<Walker>(model.genome, model.prior, doublings);
                 walker->random.words = words;
                 return walker;
             }),
             py::keep_alive<1, 2>())
        .def("start", &start, py::arg("epoch") = 0, py::call_guard<py::gil_scoped_release>())
        .def("graft", &take_from, py::call_guard<py::gil_scoped_release>())
        .def("load", &load)
        .def("dump", &dump)
        .def("record", &record)
        .def("set_focus", &set_focus)
        .def(
            "sweep",
            [](Walker& walker, std::uint32_t attempts) {
                state_of(walker), walker.sweep(attempts);
            },
            py::call_guard<py::gil_scoped_release>())
        .def("score", [](const Walker& walker) { return state_of(walker).score(); })
        .def_property_readonly("random", [](const Walker& walker) { return walker.random.words; })
        .def_property(
            "work", [](const Walker& walker) { return state_of(walker).work; },
            [](Walker& walker, std::int64_t work) { state_of(walker).work = work; })
        .def_readonly("doublings", &Walker::doublings)
        .def_readwrite("inverse_temperature", &Walker::inverse_temperature)
        .def_readwrite("forms_episodes", &Walker::forms_episodes)
        .def_readwrite("fixed_rates", &Walker::fixed_rates)
        .def_readwrite("move_weights", &Walker::move_weights)
        .def_readwrite("cheap_junctions", &Walker::cheap_junctions)
        .def_readwrite("ratio_errors", &Walker::ratio_errors)
        .def_readwrite("tries", &Walker::tries)
        .def_readwrite("acceptances", &Walker::acceptances);
}
