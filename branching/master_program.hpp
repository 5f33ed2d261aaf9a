#pragma once

#include <span>

#include "branching/master.hpp"
#include "branching/node_program.hpp"

namespace irops::branching {

/// With hard equalities, which have no slacks, a node of a set-partitioning instance is one too.
enum class Equalities { elastic, hard };

/// The master's linear program with its last answer. It takes a copy, as building a program changes a master.
[[nodiscard]] NodeProgram program_of(Master master, std::span<const Candidate> candidates, Equalities equalities);

}  // namespace irops::branching
