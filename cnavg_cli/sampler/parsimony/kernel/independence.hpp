// Linear independence of the events of an extension.
#pragma once

#include "event.hpp"

namespace cnavg {

// `events` are in order of time.
bool independent_in_each_epoch(const std::vector<const Event*>& events, const Graph& graph);

}  // namespace cnavg
