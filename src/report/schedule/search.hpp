#pragma once

#include "report/duration.hpp"
