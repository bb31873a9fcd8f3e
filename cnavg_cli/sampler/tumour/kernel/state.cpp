#include "state.hpp"

#include <numeric>

#include "segregation.hpp"

namespace cnavg::tumour {

namespace {

// Far above any tumour's, and far enough below overflow.
constexpr int MOST_COPIES = 1 << 22;
constexpr int MARK_BITS = 28;
constexpr double RATE_STEP = 0.8;

void set_member(std::vector<int>& sorted, int value, bool member) {
    const auto place = std::lower_bound(sorted.begin(), sorted.end(), value);
    if (member)
        sorted.insert(place, value);
    else
        sorted.erase(place);
}

bool in_range(const Counts& counts) {
    return std::all_of(counts.begin(), counts.end(),
                       [](int n) { return n >= 0 && n < MOST_COPIES; });
}

}  // namespace

State::State(const Genome& genome, const Prior& prior, int doublings)
    : History(genome, doublings),
      rates(prior, clock),
      focals(genome, rates),
      events(genome.slots.size() + 1),
      event_prior(*this, rates),
      stretches(genome.cuts.size()),
      event_costs(events.size()),
      edited(genome.slots.size()) {}

bool State::load(const std::vector<Junction>& all,
                 const std::vector<std::array<Counts, 2>>& firsts) {
    if (all.size() != junctions.size() || firsts.size() != offsets.size()) return false;
    for (std::size_t slot = 0; slot < all.size(); ++slot)
        if (all[slot].present()) edit(slot) = all[slot];
    for (std::size_t slot = 0; slot < all.size(); ++slot) {
        if (!all[slot].present()) continue;
        if (!links_agree(slot) || !is_sound(slot)) return false;
        std::vector<int>& members = events[all[slot].event];
        members.push_back(slot);
        if (all[members[0]].stage != all[slot].stage) return false;
        present.push_back(slot);
    }
    for (std::size_t contig = 0; contig < firsts.size(); ++contig)
        for (int homologue = 0; homologue < 2; ++homologue)
            if (!in_range(edit_offset(contig, homologue) = firsts[contig][homologue])) return false;
    for (int label = events.size(); label-- > 0;)
        if (events[label].empty()) free_labels.push_back(label);
    plan();
    apply<1>();
    forget();
    for (std::size_t cut = 0; cut < stretches.size(); ++cut)
        for (int homologue = 0; homologue < 2; ++homologue)
            if (!is_possible(clock, references[cut][homologue], normal(cut, homologue)))
                return false;
    refresh();
    return std::isfinite(score());
}

// Moves keep this true, so only a history from outside needs the check.
bool State::links_agree(int slot) const {
    const Junction& junction = junctions[slot];
    if (junction.event < 0 || junction.event >= int(events.size())) return false;
    if (junction.stage < 0 || junction.stage >= STAGES) return false;
    for (int end = 2 * slot; end < 2 * slot + genome.slots[slot].sides; ++end) {
        const int other = partner(end);
        if (homologue(end) & ~1 || other < THREADED || other >= 2 * int(junctions.size()))
            return false;
        if (junction.wraps[end % 2] && (other < 0 || !genome.contig_at(end).circular)) return false;
        if (other < 0) continue;
        const Junction& linked = junctions[other / 2];
        if (other % 2 >= genome.slots[other / 2].sides || partner(other) != end ||
            linked.event != junction.event || linked.wraps[other % 2] != junction.wraps[end % 2] ||
            homologue(other) != homologue(end) ||
            genome.contig_of(other) != genome.contig_of(end) ||
            genome.is_head(other) == genome.is_head(end))
            return false;
    }
    return true;
}

// A junction has copies from its stage on, and none before.
bool State::is_sound(int slot) const {
    const Junction& junction = junctions[slot];
    for (int stage = 0; stage < STAGES; ++stage)
        if ((junction.copies[stage] > 0) != (stage >= junction.stage)) return false;
    for (int end = 2 * slot; end < 2 * slot + genome.slots[slot].sides; ++end)
        if ((partner(end) == LEFT || partner(end) == RIGHT) && genome.contig_at(end).circular)
            return false;
    return in_range(junction.copies) && (genome.slots[slot].kind != Kind::RECOMBINATION ||
                                         junction.homologue[0] != junction.homologue[1]);
}

Cost State::junction_cost(int index, const Junction& junction) const {
    const Slot& slot = genome.slots[index];
    if (slot.kind != Kind::CALLED) return {};
    if (junction.present()) return {0, slot.copies[junction.copies.back()]};
    return {-std::log(rates.expected[FALSE_CALL] * slot.false_weight), slot.copies[0]};
}

State::Stretch State::price_stretch(int index, const Stretch* known) {
    Stretch next{stretch(index), {segregation_cost(*this, rates, index), 0}};
    if (next.cost.prior == IMPOSSIBLE) return next;
    if (known && known->copies == next.copies) {
        next.cost.data = known->cost.data;
        return next;
    }
    const Cut& cut = genome.cuts[index];
    const int a = next.copies[0].back(), b = next.copies[1].back();
    next.cost.data = cut.total[a + b] + cut.minor[std::min(a, b)];
    if (!cut.focals.empty()) next.cost.data += focals.cost(index, next.copies);
    return next;
}

void State::refresh() {
    focals.refresh();
    for (std::size_t cut = 0; cut < stretches.size(); ++cut)
        stretches[cut] = price_stretch(cut, nullptr);
    for (int slot : present)
        if (const int label = junctions[slot].event; events[label][0] == slot)
            event_costs[label] = event_prior.cost(events[label]);
}

double State::score() const {
    Cost sum;
    for (const Stretch& each : stretches) sum.add(1, each.cost);
    for (int slot = 0; slot < int(junctions.size()); ++slot) {
        sum.add(1, junction_cost(slot, junctions[slot]));
        if (junctions[slot].present() && events[junctions[slot].event][0] == slot)
            sum.prior += event_costs[junctions[slot].event];
    }
    return sum.prior + sum.data +
           std::accumulate(rates.expected.begin(), rates.expected.end(), 0.0);
}

void State::draw_rates(Random& random) {
    Tally tally;
    for (int slot = 0; slot < int(junctions.size()); ++slot) {
        if (!junctions[slot].present())
            tally.counts[FALSE_CALL] += genome.slots[slot].kind == Kind::CALLED;
        else if (const auto& members = events[junctions[slot].event]; members[0] == slot)
            event_prior.count(members, tally, random);
    }
    for (std::size_t cut = 0; cut < stretches.size(); ++cut)
        if (!genome.cuts[cut].focals.empty())
            focals.count(cut, stretches[cut].copies, tally, random);
    rates.draw(tally, random);

    // The rates of gain and loss have no conjugate prior, so they take Metropolis steps.
    const auto cost = [&] {
        double sum = rates.segregation_prior_cost();
        for (std::size_t cut = 0; cut < stretches.size(); ++cut)
            sum += molecule_ends_cost(*this, rates, cut);
        return sum;
    };
    double current = cost();
    for (double& rate : rates.segregation) {
        const double old = rate;
        rate += RATE_STEP * draw_normal(random);
        rates.derive();
        if (const double next = cost(); next - current < random.exponential())
            current = next;
        else
            rate = old;
    }
    rates.derive();
    refresh();
}

Junction& State::edit(int slot) {
    if (!edited[slot]) old_junctions.emplace_back(slot, junctions[slot]);
    edited[slot] = true;
    return junctions[slot];
}

Counts& State::edit_offset(int contig, int homologue) {
    const bool saved = std::any_of(
        old_offsets.begin(), old_offsets.end(),
        [&](const OldOffset& old) { return old.contig == contig && old.homologue == homologue; });
    if (!saved) old_offsets.push_back({contig, homologue, offsets[contig][homologue]});
    return offsets[contig][homologue];
}

void State::note_range(int homologue, int first, int stop, int sign, const Adjacency& step) {
    if (first == stop) return;
    const std::int64_t track = std::int64_t(homologue) * (genome.cuts.size() + 1);
    marks.push_back((track + first) << MARK_BITS | steps.size() << 1 | (sign < 0));
    marks.push_back((track + stop) << MARK_BITS | steps.size() << 1 | (sign > 0));
    steps.push_back(step);
}

// Only what differs between the two is noted.
void State::note_junction(int slot, const Junction& old, const Junction& now) {
    for (int side = 0; side < genome.slots[slot].sides; ++side) {
        const int end = 2 * slot + side;
        const Contig& contig = genome.contig_at(end);
        const bool stays =
            old.present() && now.present() && old.homologue[side] == now.homologue[side];
        const bool same_link = stays && old.stage == now.stage &&
                               old.partner[side] == now.partner[side] &&
                               old.wraps[side] == now.wraps[side];
        if (same_link && old.copies == now.copies) continue;
        dirty.push_back(genome.cut_of(end));
        for (const auto& [junction, sign] : {std::pair{&old, -1}, {&now, 1}}) {
            if (!junction->present()) continue;
            const int homologue = junction->homologue[side];
            Adjacency step{junction->copies, {}, {}};
            if (stays) add(step.copies, -1, old.copies);
            if (step.copies != Counts{})
                note_range(homologue, genome.step_at(end), contig.last + 1, sign * genome.step(end),
                           step);
            if (same_link || !owns_link(end, *junction)) continue;
            const Link each = link(end, *junction);
            step = {};
            (each.sign > 0 ? step.gained : step.lost)[junction->stage] = 1;
            if (each.wraps) note_range(homologue, contig.first, contig.last + 1, sign, step);
            note_range(homologue, each.first, each.stop, each.wraps ? -sign : sign, step);
        }
    }
}

void State::list_ends(int slot, bool there) {
    for (int end = 2 * slot; end < 2 * slot + genome.slots[slot].sides; ++end)
        set_member(ends_at[genome.cut_of(end)], end, there);
}

int State::plan() {
    for (const auto& [slot, old] : old_junctions) note_junction(slot, old, junctions[slot]);
    for (const auto& [contig, homologue, old] : old_offsets) {
        Adjacency step{offsets[contig][homologue], {}, {}};
        add(step.copies, -1, old);
        note_range(homologue, genome.contigs[contig].first, genome.contigs[contig].last + 1, 1,
                   step);
    }
    std::sort(marks.begin(), marks.end());
    work += marks.size() / 2;
    Adjacency running;
    const int track = genome.cuts.size() + 1;
    int reach = 0;
    for (std::size_t index = 0; index + 1 < marks.size(); ++index) {
        const std::int64_t mark = marks[index];
        const int place = mark >> MARK_BITS, stop = marks[index + 1] >> MARK_BITS;
        const Adjacency& step = steps[(mark & ((1 << MARK_BITS) - 1)) >> 1];
        running.add(mark & 1 ? -1 : 1, step);
        if (place == stop || running.empty()) continue;
        const int homologue = place >= track;
        runs.push_back({homologue, place - homologue * track, stop - homologue * track, running});
        reach += stop - place;
    }
    return reach;
}

// Brings the reference adjacencies in line with the edits, or takes that back.
template <int SIGN>
void State::apply() {
    applied = SIGN > 0;
    for (const auto& [slot, old] : old_junctions)
        if (old.present() != junctions[slot].present()) list_ends(slot, applied != old.present());
    for (const Run& run : runs)
        for (int cut = run.first; cut < run.stop; ++cut)
            references[cut][run.homologue].add(SIGN, run.change);
}

bool State::edits_are_sound() const {
    for (const OldOffset& old : old_offsets)
        if (!in_range(offsets[old.contig][old.homologue])) return false;
    for (const auto& [slot, old] : old_junctions)
        if (junctions[slot].present() && !is_sound(slot)) return false;
    return true;
}

Cost State::price_copies() {
    // Most impossible edits are found so, before anything is written.
    for (const Run& run : runs) {
        for (int cut = run.first; cut < run.stop; ++cut) {
            Adjacency edge = references[cut][run.homologue];
            edge.add(1, run.change);
            if (!is_possible(clock, edge, normal(cut, run.homologue))) return {IMPOSSIBLE, 0};
            dirty.push_back(cut);
        }
    }
    Cost change;
    for (const auto& [slot, old] : old_junctions) {
        if (old.present() == junctions[slot].present() &&
            old.copies.back() == junctions[slot].copies.back())
            continue;
        change.add(1, junction_cost(slot, junctions[slot]));
        change.add(-1, junction_cost(slot, old));
    }
    apply<1>();
    std::sort(dirty.begin(), dirty.end());
    dirty.erase(std::unique(dirty.begin(), dirty.end()), dirty.end());
    work += dirty.size();
    next_stretches.clear();
    for (int cut : dirty) {
        next_stretches.push_back(price_stretch(cut, &stretches[cut]));
        change.add(1, next_stretches.back().cost);
        if (change.prior == IMPOSSIBLE) break;
        change.add(-1, stretches[cut].cost);
    }
    return change;
}

double State::price_events() {
    for (const auto& [slot, old] : old_junctions) {
        const Junction& now = junctions[slot];
        if (old.event == now.event && old.stage == now.stage && old.partner == now.partner &&
            old.homologue == now.homologue && old.wraps == now.wraps)
            continue;
        for (int label : {old.event, now.event})
            if (label != ABSENT && std::find(labels.begin(), labels.end(), label) == labels.end())
                labels.push_back(label);
    }
    if (next_events.size() < labels.size()) next_events.resize(labels.size());
    next_event_costs.clear();
    double change = 0;
    for (std::size_t index = 0; index < labels.size(); ++index) {
        const int label = labels[index];
        std::vector<int>& members = next_events[index];
        members.clear();
        for (int slot : events[label])
            if (junctions[slot].event == label) members.push_back(slot);
        const std::size_t stayed = members.size();
        for (const auto& [slot, old] : old_junctions)
            if (junctions[slot].event == label && old.event != label) members.push_back(slot);
        if (members.size() > stayed) std::sort(members.begin(), members.end());
        work += 2 + 2 * members.size();
        next_event_costs.push_back(event_prior.cost(members));
        change += next_event_costs.back() - (events[label].empty() ? 0 : event_costs[label]);
    }
    return change;
}

void State::commit() {
    for (std::size_t index = 0; index < dirty.size(); ++index)
        stretches[dirty[index]] = next_stretches[index];
    if (std::find(labels.begin(), labels.end(), unused_label()) != labels.end())
        free_labels.pop_back();
    for (std::size_t index = 0; index < labels.size(); ++index) {
        events[labels[index]].swap(next_events[index]);
        event_costs[labels[index]] = next_event_costs[index];
        if (events[labels[index]].empty()) free_labels.push_back(labels[index]);
    }
    for (const auto& [slot, old] : old_junctions)
        if (old.present() != junctions[slot].present()) set_member(present, slot, !old.present());
    forget();
}

void State::undo() {
    if (applied) apply<-1>();
    for (const auto& [slot, old] : old_junctions) junctions[slot] = old;
    for (const auto& [contig, homologue, old] : old_offsets) offsets[contig][homologue] = old;
    forget();
}

void State::forget() {
    for (const auto& [slot, old] : old_junctions) edited[slot] = false;
    old_junctions.clear();
    old_offsets.clear();
    steps.clear();
    marks.clear();
    runs.clear();
    dirty.clear();
    labels.clear();
    applied = false;
}

}  // namespace cnavg::tumour
