#pragma once

#include <memory>

#include "core/devices/collector.h"

namespace patchkeep::gnx1 {

std::unique_ptr<Collector> makeCollector(Findings& findings);

}  // namespace patchkeep::gnx1
