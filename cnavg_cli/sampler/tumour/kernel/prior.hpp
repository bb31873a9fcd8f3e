// The prior's constants. prior.py gives their values and meanings, and they cross by name.
#pragma once

#include <array>
#include <vector>

namespace cnavg::tumour {

enum Process {
    DELETION,
    DUPLICATION,
    CLOSED,
    OPEN,
    ARM,
    EXCHANGE,
    SWAP,
    EPISODE,
    FALSE_CALL,
    PROCESSES
};
inline constexpr std::array<const char*, PROCESSES> PROCESS_NAMES{
    "deletion",      "duplication", "closed_chain", "open_chain", "arm",
    "recombination", "swap",        "episode",      "false_call"};

enum Spectrum {
    DELETION_SIZES,
    DUPLICATION_SIZES,
    LINK_LENGTHS,
    CLOSED_JUMPS,
    OPEN_JUMPS,
    CLOSED_LENGTHS,
    OPEN_LENGTHS,
    SPECTRA
};
inline constexpr std::array<const char*, SPECTRA> SPECTRUM_NAMES{
    "deletion_sizes", "duplication_sizes", "link_lengths", "closed_jumps",
    "open_jumps",     "closed_lengths",    "open_lengths"};

constexpr std::size_t MOST_SPACINGS = 4;
constexpr int SIZE_BINS = 18, CHAIN_BINS = 8, FAR_BIN = 2 * SIZE_BINS;
inline constexpr std::array<int, SPECTRA> SPECTRUM_BINS{
    SIZE_BINS, SIZE_BINS, 2 * SIZE_BINS, FAR_BIN + 1, FAR_BIN + 1, CHAIN_BINS, CHAIN_BINS};

#define CNAVG_PRIOR_NUMBERS(X)                                                                  \
    X(own_share)                                                                                \
    X(epoch_concentration)                                                                      \
    X(missed_calls)                                                                             \
    X(made_calls)                                                                               \
    X(longer_chain)                                                                             \
    X(other_homologue)                                                                          \
    X(terminal_loss)                                                                            \
    X(terminal_gain)                                                                            \
    X(threaded_terminus)                                                                        \
    X(loose_terminus)                                                                           \
    X(pericentric_arms) X(centromere_error) X(hidden_centromere) X(interstitial_exchange)       \
        X(episode_terminus) X(episode_fragment) X(episode_gain) X(gain_rate) X(loss_rate)       \
            X(late_loss_rate) X(disomy_rate) X(rate_spread) X(single_gain) X(one_parent)        \
                X(conversion) X(circle) X(circular_contig) X(tandem_growth) X(derived_molecule) \
                    X(long_link) X(long_open_link) X(foldback_span) X(chained_foldback)         \
                        X(excised_circle) X(junction_copies) X(episode_simple)

struct Prior {
    struct Gamma {
        double shape, mean;
    };
    struct Dirichlet {
        std::vector<double> shares;
        double concentration;
    };

    std::array<Gamma, PROCESSES> counts;
    std::array<Dirichlet, SPECTRA> spectra;
    std::vector<double> episode_spacings, episode_new_regions;
#define DECLARE(name) double name;
    CNAVG_PRIOR_NUMBERS(DECLARE)
#undef DECLARE
};

}  // namespace cnavg::tumour
