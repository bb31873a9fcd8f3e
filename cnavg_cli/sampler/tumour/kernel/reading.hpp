// Python's descriptions of the genome and the prior, read by name and checked.
#pragma once

#include <pybind11/pybind11.h>

#include "genome.hpp"
#include "prior.hpp"

namespace cnavg::tumour {

// Both raise ValueError for anything that would take the kernel out of bounds.
Genome read_genome(const pybind11::object& backbone);
Prior read_prior(const pybind11::object& prior);

void require(bool holds, const char* fault);

}  // namespace cnavg::tumour
