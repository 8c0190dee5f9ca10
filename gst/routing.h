/* Decides which of a description's sources read which input, by what each says in its InputRule. */
#pragma once

#include "variables.h"

/* Lists each input under the names of its sources, and sets the variables that say what the recordings hold.
 * @whole has all its lines. Set the other variables first, since the vehicle file may name the inputs' columns. */
void route_inputs (Variables *variables, const Description *whole, GStrv inputs);

/* The first input that none of the sources in the @chosen lines would read, or NULL. */
const char *find_unread_input (Variables *variables, const Description *chosen);
