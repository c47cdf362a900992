#pragma once

#include <vector>

#include "expr/tape.hpp"
#include "number/ball.hpp"

namespace proviso::numeric {

/// Registers for `run_in_balls`, with the tape's constants filled in.
std::vector<Balls> ball_registers(const Tape& tape);

/// Evaluates the tape at Balls::size points at once, given the variables' registers. An operation
/// that balls lack goes through FastInterval, and is good to only about 48 bits.
void run_in_balls(const Tape& tape, std::vector<Balls>& registers);

}  // namespace proviso::numeric
