#include "reading.hpp"

#include <pybind11/stl.h>

#include <algorithm>
#include <cmath>

namespace py = pybind11;

namespace cnavg::tumour {

void require(bool holds, const char* fault) {
    if (!holds) throw py::value_error(fault);
}

namespace {

constexpr int MOST_START_COPIES = 1 << 22;

template <typename Value>
void read(const py::handle& from, const char* name, Value& value) {
    value = from.attr(name).cast<Value>();
}

void read(const py::handle& from, const char* name, Table& table) {
    read(from, name, table.costs);
    for (double cost : table.costs) require(std::isfinite(cost), "a likelihood is not a number");
}

void read_contigs(const py::object& backbone, Genome& genome) {
    for (const py::handle& given : backbone.attr("contigs")) {
        Contig contig;
        read(given, "circular", contig.circular);
        read(given, "normal", contig.normal);
        read(given, "centromere", contig.centromere);
        read(given, "start_offset", contig.start_offset);
        for (int copies : {contig.normal[0], contig.normal[1], contig.start_offset})
            require(copies >= 0 && copies <= MOST_START_COPIES, "a copy number is out of range");
        contig.first = genome.cuts.size();
        for (const py::handle& each : given.attr("cuts")) {
            Cut cut;
            cut.contig = genome.contigs.size();
            read(each, "position", cut.position);
            read(each, "segment", cut.segment);
            read(each, "cell", cut.cell);
            read(each, "pericentric", cut.pericentric);
            read(each, "total", cut.total);
            read(each, "minor", cut.minor);
            require(cut.segment >= 0 && cut.segment < 1 << 28, "a cut is not on the graph");
            const bool is_first = int(genome.cuts.size()) == contig.first;
            require(is_first ? cut.position == 0 : cut.position > genome.cuts.back().position,
                    "a contig's cuts do not rise from 0");
            genome.cuts.push_back(std::move(cut));
        }
        contig.last = int(genome.cuts.size()) - 1;
        require(contig.last > contig.first, "a contig has no segment");
        genome.contigs.push_back(contig);
    }
    require(!genome.contigs.empty(), "there is no contig");
}

// Whether a cut has a stretch on one side of it.
bool has_side(const Genome& genome, int cut, bool left) {
    if (cut < 0 || cut >= int(genome.cuts.size())) return false;
    const Contig& contig = genome.contigs[genome.cuts[cut].contig];
    return cut != (left ? contig.first : contig.last);
}

void read_slots(const py::object& backbone, Genome& genome) {
    for (const py::handle& given : backbone.attr("slots")) {
        Slot slot{};
        const auto kind = given.attr("kind").cast<std::string>();
        slot.kind = kind == "called"  ? Kind::CALLED
                    : kind == "loose" ? Kind::LOOSE
                                      : Kind::RECOMBINATION;
        const auto ends = given.attr("ends").cast<std::vector<std::pair<int, bool>>>();
        slot.sides = ends.size();
        require(slot.sides == 1 ? slot.kind != Kind::RECOMBINATION
                                : slot.sides == 2 && slot.kind != Kind::LOOSE,
                "a junction has the wrong number of ends");
        for (int side = 0; side < slot.sides; ++side) {
            std::tie(slot.cut[side], slot.head[side]) = ends[side];
            require(has_side(genome, slot.cut[side], slot.head[side]),
                    "a junction end is not on the graph");
            genome.cuts[slot.cut[side]].ends.push_back(2 * genome.slots.size() + side);
        }
        read(given, "coordinate", slot.coordinate);
        read(given, "start_copies", slot.start_copies);
        read(given, "copies", slot.copies);
        read(given, "false_weight", slot.false_weight);
        read(given, "exposure", slot.exposure);
        read(given, "circle_share", slot.circle_share);
        read(given, "derived", slot.derived);
        require(slot.start_copies >= 0 && slot.start_copies <= MOST_START_COPIES,
                "a copy number is out of range");
        require(slot.kind != Kind::CALLED ||
                    (slot.coordinate >= 0 && slot.coordinate < genome.coordinates.loose_ends),
                "a junction is not in the graph");
        genome.slots.push_back(std::move(slot));
    }
    for (std::size_t index = 0; index < genome.slots.size(); ++index) {
        const Slot& slot = genome.slots[index];
        require(slot.kind != Kind::LOOSE || !slot.start_copies ||
                    (index + 1 < genome.slots.size() &&
                     genome.slots[index + 1].coordinate == slot.coordinate),
                "a loose end lacks its second slot");
    }
}

// The start's copies, which the start's tables are sized by, are nowhere below none.
void check_start(const Genome& genome) {
    for (const Contig& contig : genome.contigs) {
        std::int64_t copies = contig.start_offset;
        for (int cut = contig.first; cut <= contig.last; ++cut) {
            for (bool heads : {true, false}) {
                for (int end : genome.cuts[cut].ends)
                    if (genome.is_head(end) == heads)
                        copies += genome.step(end) * genome.slots[end / 2].start_copies;
                require(copies >= 0 && copies <= MOST_START_COPIES, "the start does not balance");
            }
        }
    }
}

void read_focals(const py::object& backbone, Genome& genome) {
    for (const py::handle& given : backbone.attr("focals")) {
        Focal focal;
        read(given, "cut", focal.cut);
        read(given, "sign", focal.sign);
        read(given, "length", focal.length);
        read(given, "coordinates", focal.coordinates);
        read(given, "cell", focal.cell);
        read(given, "false_weight", focal.false_weight);
        read(given, "copies", focal.copies);
        read(given, "total", focal.total);
        read(given, "minor", focal.minor);
        focal.called = focal.coordinates.size() == 1;
        require(has_side(genome, focal.cut, false) && std::abs(focal.sign) == 1 &&
                    focal.length >= 0 &&
                    (!focal.called || (focal.coordinates[0] >= 0 &&
                                       focal.coordinates[0] < genome.coordinates.loose_ends)),
                "a focal event is not on the graph");
        require(!focal.copies.empty() && !focal.total.empty() && !focal.minor.empty(),
                "a focal event has no likelihood");
        genome.cuts[focal.cut].focals.push_back(genome.focals.size());
        genome.focals.push_back(std::move(focal));
    }
}

}  // namespace

Genome read_genome(const py::object& backbone) {
    Genome genome;
    const py::object coordinates = backbone.attr("coordinates");
    read(coordinates, "loose_ends", genome.coordinates.loose_ends);
    read(coordinates, "offsets", genome.coordinates.offsets);
    read(coordinates, "exchanges", genome.coordinates.exchanges);
    read(backbone, "length", genome.length);
    require(genome.coordinates.loose_ends >= 0 && genome.length > 0, "the genome is empty");
    read_contigs(backbone, genome);
    read_slots(backbone, genome);
    check_start(genome);
    read_focals(backbone, genome);
    return genome;
}

Prior read_prior(const py::object& given) {
    Prior prior;
    for (int process = 0; process < PROCESSES; ++process) {
        const py::object count = given.attr(PROCESS_NAMES[process]);
        auto& [shape, mean] = prior.counts[process];
        read(count, "shape", shape);
        read(count, "mean", mean);
        require(shape > 0 && mean > 0, "a rate's prior is not positive");
    }
    for (int index = 0; index < SPECTRA; ++index) {
        const py::object spectrum = given.attr(SPECTRUM_NAMES[index]);
        auto& [shares, concentration] = prior.spectra[index];
        read(spectrum, "shares", shares);
        read(spectrum, "concentration", concentration);
        require(int(shares.size()) == SPECTRUM_BINS[index],
                "a spectrum has the wrong number of bins");
        require(concentration > 0 && std::all_of(shares.begin(), shares.end(),
                                                 [](double share) { return share > 0; }),
                "a spectrum's prior is not positive");
    }
    read(given, "episode_spacings", prior.episode_spacings);
    read(given, "episode_new_regions", prior.episode_new_regions);
    for (std::size_t size : {prior.episode_spacings.size(), prior.episode_new_regions.size()})
        require(size && size <= MOST_SPACINGS, "episodes have too many kinds, or none");
#define READ(name) \
    read(given, #name, prior.name), require(prior.name > 0, #name " is not positive");
    CNAVG_PRIOR_NUMBERS(READ)
#undef READ
    return prior;
}

}  // namespace cnavg::tumour
