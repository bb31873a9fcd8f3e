#include "editor.hpp"

#include <algorithm>
#include <cstdlib>
#include <stdexcept>

namespace molecules {
namespace {

// Of the hundreds of copies in an amplicon, a few are tried.
constexpr std::size_t MOST_TRIED = 12;

}  // namespace

Edit Editor::apply(Changes changes, int step, bool episomal) {
    edit_ = {};
    edit_.first_new_port = genome_.ports();
    step_ = step;
    touched_.clear();
    unsettled_.clear();
    for (const auto& [edge, weight] : changes) {
        due_[edge] = weight;
        unsettled_.push_back(edge);
        if (graph_.is_junction(edge) && graph_.join(edge) >= 0 && !genome_.count(edge))
            edit_.made.insert(edge);
        edit_.open |= graph_.ends(edge).first == OMEGA;
    }
    // The rarest edges leave the least choice, so they pick the molecules.
    std::stable_sort(changes.begin(), changes.end(), [&](const Change& a, const Change& b) {
        return genome_.count(a.edge) < genome_.count(b.edge);
    });
    for (const auto& [edge, weight] : changes)
        if (genome_.count(edge) == 1) touch(holders(edge).front());
    if (episomal) touch_circle(changes);

    act_on_stretches(changes, GAIN);
    act_on_stretches(changes, LOSS);
    for (const auto& [edge, weight] : changes)
        while (due(edge, LOSS)) {
            const int port = holders(edge).at(0);
            touch(port);
            cut(port);
        }
    for (int edge : unsettled_)
        while (due(edge, GAIN)) {
            const auto [u, v] = graph_.ends(edge);
            const int port = take_broken(v);
            join(port, u == OMEGA ? NONE : take_broken(u), edge);
            edit_.changed.push_back(port);
        }
    return std::move(edit_);
}

// A port at each copy of an edge that was there before the event, in random order but for those on
// touched molecules, which come first.
std::vector<int> Editor::holders(int edge) {
    std::vector<int> ports = genome_.ports_at(graph_.ends(edge).second);
    const auto other = [&](int port) {
        return port >= edit_.first_new_port ||
               !(graph_.is_segment(edge) || genome_.edge(port) == edge);
    };
    ports.erase(std::remove_if(ports.begin(), ports.end(), other), ports.end());
    random_.shuffle(ports);
    std::stable_partition(ports.begin(), ports.end(), [&](int port) { return touched_.has(port); });
    return ports;
}

void Editor::touch(int port) {
    if (touched_.has(port)) return;
    for (int entry : genome_.thread(port).entries) touched_.add(entry);
}

void Editor::touch_circle(const Changes& changes) {
    for (const auto& [edge, weight] : changes) {
        if (!genome_.count(edge)) continue;
        for (int port : holders(edge))
            if (genome_.thread(port).circular) return touch(port);
        return;
    }
}

void Editor::act_on_stretches(const Changes& changes, int sign) {
    for (const auto& [edge, weight] : changes) {
        const auto [u, v] = graph_.ends(edge);
        for (auto left = std::abs(weight); left && due(edge, sign); --left) {
            if (!segment_due(v, sign) || (u != OMEGA && !segment_due(u, sign))) break;
            const std::vector<int> candidates = holders(edge);
            if (candidates.empty()) {
                if (!graph_.is_segment(edge)) break;
                // The normal genome is made so, and an impossible history's copies of nothing.
                const int port = add(v);
                for (int end : {port, port ^ 1}) broken_[genome_.vertex(end)].push_back(end);
                edit_.repaired = true;
                continue;
            }
            const int start = choose(candidates, sign);
            const Trace found = trace(start, sign, true);
            edit_.repaired |= !found.fits;
            touch(start);
            sign == GAIN ? copy(found) : drop(found.stretch);
        }
    }
}

int Editor::choose(const std::vector<int>& candidates, int sign) {
    if (candidates.size() > 1)
        for (std::size_t n = 0; n < std::min(candidates.size(), MOST_TRIED); ++n)
            if (trace(candidates[n], sign, false).fits) return candidates[n];
    return candidates.front();
}

// Whether the adjacency at a port belongs to the stretch that is being traced from `start`.
bool Editor::leads_on(int port, int start, int sign) const {
    if (!due(genome_.edge(port), sign)) return false;
    const int next = genome_.partner(port);
    if (sign == LOSS || next == NONE || next == (start ^ 1)) return true;
    return !traced_.has(next) && segment_due(genome_.vertex(next), sign);
}

// The longest stretch around a port that the event gains or loses, leaving by that port first.
Editor::Trace Editor::trace(int start, int sign, bool repair) {
    Trace found;
    std::vector<int> spent, &entries = found.stretch.entries;
    const auto spend = [&](int edge) {
        due_[edge] -= sign;
        spent.push_back(edge);
    };
    const auto enter = [&](int port) {
        traced_.add(port);
        spend(graph_.segment_edge(genome_.vertex(port)));
        entries.push_back(port);
    };
    const auto rethread = [&](int port) {
        std::vector<int> others = genome_.ports_at(genome_.vertex(port));
        const auto unfit = [&](int other) {
            return other >= edit_.first_new_port || traced_.has(other) ||
                   !leads_on(other, start, sign);
        };
        others.erase(std::remove_if(others.begin(), others.end(), unfit), others.end());
        found.fits &= others.empty();
        if (others.empty() || !repair) return false;
        cross_over(port, others);
        return true;
    };
    traced_.clear();
    enter(start ^ 1);
    for (int side = 0; side < 2 && !found.stretch.circular; ++side) {
        for (int port = entries.back() ^ 1; leads_on(port, start, sign) || rethread(port);) {
            spend(genome_.edge(port));
            const int next = genome_.partner(port);
            found.capped[side] = next == NONE;
            found.stretch.circular = side == 0 && next == (start ^ 1);
            if (next == NONE || traced_.has(next) || !segment_due(genome_.vertex(next), sign))
                break;
            enter(next);
            port = next ^ 1;
        }
        if (side == 1) break;
        std::reverse(entries.begin(), entries.end());
        for (int& entry : entries) entry ^= 1;
    }
    for (int edge : spent) due_[edge] += sign;
    return found;
}

// With a circle if this is a circle, and else with a chromosome, so that the two stay apart.
void Editor::cross_over(int port, std::vector<int> others) {
    random_.shuffle(others);
    others.resize(std::min(others.size(), MOST_TRIED));
    const bool circular = genome_.thread(port).circular;
    const auto alike = std::find_if(others.begin(), others.end(), [&](int other) {
        return genome_.thread(other).circular == circular;
    });
    const int other = alike == others.end() ? others.front() : *alike;
    if (genome_.edge(port) == NONE) {
        std::vector<int>& waiting = broken_[genome_.vertex(port)];
        std::replace(waiting.begin(), waiting.end(), port, other);
    }
    genome_.cross_over(port, other);
    edit_.changed.insert(edit_.changed.end(), {port, other});
}

void Editor::copy(const Trace& trace) {
    const std::vector<int>& entries = trace.stretch.entries;
    const int first = add(genome_.vertex(entries.front()));
    int last = first ^ 1;
    for (std::size_t n = 1; n < entries.size(); ++n) {
        const int port = add(genome_.vertex(entries[n]));
        join(last, port, genome_.edge(entries[n]));
        last = port ^ 1;
    }
    double length = 0;
    for (int port : entries) length += graph_.length(graph_.segment_edge(genome_.vertex(port)));
    edit_.copied.push_back({first, last, entries.front(), length});
    edit_.changed.push_back(first);
    if (trace.stretch.circular) return join(last, first, genome_.edge(entries.front()));
    const int ends[2] = {first, last}, originals[2] = {entries.front(), entries.back() ^ 1};
    for (int side = 0; side < 2; ++side) {
        if (trace.capped[side])
            join(ends[side], NONE, genome_.edge(originals[side]));
        else
            broken_[genome_.vertex(ends[side])].push_back(ends[side]);
    }
}

void Editor::drop(const Thread& stretch) {
    for (int entry : stretch.entries) {
        for (int port : {entry, entry ^ 1})
            if (genome_.edge(port) != NONE) cut(port);
        ++due_[graph_.segment_edge(genome_.vertex(entry))];
        genome_.remove(entry);
    }
}

int Editor::add(int vertex) {
    --due_[graph_.segment_edge(vertex)];
    return genome_.add(vertex, step_);
}

// An adjacency that the event does not remove is due again, and is joined anew.
void Editor::cut(int port) {
    const int edge = genome_.edge(port);
    if (++due_[edge] == 1) unsettled_.push_back(edge);
    for (int end : {port, genome_.partner(port)})
        if (end != NONE) broken_[genome_.vertex(end)].push_back(end);
    genome_.cut(port);
}

void Editor::join(int port, int other, int edge) {
    --due_[edge];
    genome_.join(port, other, edge);
}

// The event is balanced, so each adjacency that is due finds its broken ends.
int Editor::take_broken(int vertex) {
    std::vector<int>& ports = broken_[vertex];
    while (!ports.empty()) {
        std::swap(ports[random_.below(ports.size())], ports.back());
        const int port = ports.back();
        ports.pop_back();
        if (genome_.alive(port)) return port;
    }
    throw std::logic_error("an adjacency has no broken end to join");
}

}  // namespace molecules
