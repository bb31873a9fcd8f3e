#include "overhangs.hpp"

#include <algorithm>
#include <cstdlib>

namespace molecules {
namespace {

// In a chain that does not close, an overhang would need one more chromosome to have broken.
constexpr double OPEN_CHAIN_ODDS = 10;
// Where other breaks repeat nothing, the event is an exchange, and a template is the exception.
constexpr double EXCHANGE_ODDS = 0.1;

// Circles that are no mere copy, and centromeres too many or too few.
int faults(const Genome& genome, const Edit& edit, const std::vector<Copied>& stretches) {
    Marks seen;
    int total = 0;
    for (const Copied& stretch : stretches)
        for (int port : {stretch.first, stretch.original}) {
            if (seen.has(port)) continue;
            const Thread thread = genome.thread(port);
            for (int entry : thread.entries) seen.add(entry);
            const int oldest = *std::min_element(thread.entries.begin(), thread.entries.end());
            total += thread.circular ? oldest < edit.first_new_port
                                     : std::abs(genome.centromeres(thread) - 1);
        }
    return total;
}

void toggle(Genome& genome, Edit& edit, const std::vector<Copied>& stretches) {
    for (const Copied& stretch : stretches) {
        genome.cross_over(stretch.first, stretch.original);
        edit.changed.insert(edit.changed.end(), {stretch.first, stretch.original});
    }
}

}  // namespace

void draw_overhangs(Genome& genome, Edit& edit, const TemplateOdds& odds, bool episomal,
                    Random& random) {
    if (edit.made.size() < 2) return;
    const auto is_new = [&](int port) { return edit.made.count(genome.edge(port)) > 0; };
    std::vector<Copied> certain, doubtful, drawn;
    double longest = 0;
    for (const Copied& stretch : edit.copied) {
        if (!is_new(stretch.first) || !is_new(stretch.last)) continue;
        if (episomal && stretch.length > odds.even_length) continue;
        (stretch.length < odds.least_length ? certain : doubtful).push_back(stretch);
        longest = std::max(longest, stretch.length);
    }
    toggle(genome, edit, certain);
    if (doubtful.empty()) return;

    const auto odds_of = [&](double length) {
        return std::min(length / odds.even_length, odds.most);
    };
    if (certain.size() + doubtful.size() + 1 >= edit.made.size()) {
        // The whole event could be a string of templates, and is read one way or the other.
        double whole = odds_of(longest) * (edit.open ? OPEN_CHAIN_ODDS : 1);
        for (std::size_t n = 1; n < std::min(doubtful.size(), edit.made.size() - 1); ++n)
            whole *= odds.further;
        if (!random.wins(whole)) drawn = doubtful;
    } else {
        for (const Copied& stretch : doubtful)
            if (!random.wins(odds_of(stretch.length) *
                             (stretch.length < odds.even_length ? EXCHANGE_ODDS : 1)))
                drawn.push_back(stretch);
    }
    const int before = faults(genome, edit, drawn);
    toggle(genome, edit, drawn);
    if (faults(genome, edit, drawn) <= before) return;
    std::reverse(drawn.begin(), drawn.end());
    toggle(genome, edit, drawn);
}

}  // namespace molecules
