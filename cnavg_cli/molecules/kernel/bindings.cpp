// The replay as Python sees it. `_kernel.pyi` describes the arguments.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <array>
#include <memory>
#include <tuple>

#include "replay.hpp"

namespace py = pybind11;
using namespace molecules;

namespace {

using Contigs = std::vector<std::tuple<std::vector<std::int64_t>, bool, int>>;
using Steps = std::vector<std::tuple<Sparse, Sparse, int>>;
using Pairs = std::vector<std::tuple<int, int, int, int, int>>;

std::unique_ptr<Replayer> make(const Contigs& rows, int homologues, const Sparse& junctions,
                               const std::vector<int>& called,
                               const std::pair<Sparse, Sparse>& start,
                               const std::vector<Steps>& epochs, const Pairs& pairs,
                               const std::array<double, 4>& odds) {
    std::vector<Contig> contigs;
    for (const auto& [cuts, circular, centromere] : rows)
        contigs.push_back({cuts, circular, centromere});
    auto replayer = std::make_unique<Replayer>(Graph(contigs, homologues, junctions, called),
                                               Flow{start.first, start.second},
                                               TemplateOdds{odds[0], odds[1], odds[2], odds[3]});
    for (const Steps& steps : epochs) {
        if (&steps != &epochs.front()) replayer->add_doubling();
        for (const auto& [weights, offsets, copies] : steps)
            replayer->add_step({weights, offsets}, copies);
    }
    for (const auto& [left, tail, right, head, relation] : pairs) {
        if (relation < 0 || relation > static_cast<int>(Relation::other_homologue))
            throw py::value_error("an unknown relation of two ends");
        replayer->add_pair({left, tail, right, head, static_cast<Relation>(relation)});
    }
    return replayer;
}

py::list rows(const std::vector<Molecule>& molecules, bool with_steps) {
    py::list found;
    for (const Molecule& molecule : molecules)
        found.append(py::make_tuple(molecule.circular, py::tuple(py::cast(molecule.walk)),
                                    molecule.copies,
                                    with_steps ? molecule.steps : std::vector<int>{}));
    return found;
}

py::tuple replay(const Replayer& replayer, std::uint64_t seed, bool with_steps) {
    const Outcome outcome = replayer.replay(seed);
    return py::make_tuple(rows(outcome.molecules, with_steps), rows(outcome.before_doubling, false),
                          outcome.repaired_steps, outcome.moved_centromeres);
}

}  // namespace

PYBIND11_MODULE(_kernel, module) {
    py::class_<Replayer>(module, "Replayer")
        .def(py::init(&make))
        .def_property_readonly("work", &Replayer::work)
        .def("replay", &replay);
}
