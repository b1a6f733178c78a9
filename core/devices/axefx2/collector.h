#pragma once

#include <memory>

#include "core/devices/collector.h"

namespace patchkeep::axefx2 {

std::unique_ptr<Collector> makeCollector(Findings& findings);

}  // namespace patchkeep::axefx2
