/* The account of a survey whose positions are a ship's fixes. */
#pragma once

#include "model.h"

extern const ModelClass towed_model;
