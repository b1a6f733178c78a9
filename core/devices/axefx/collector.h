#pragma once

#include <memory>

#include "core/devices/collector.h"

namespace patchkeep::axefx {

bool isAxeFxMessage(ByteView message);
std::unique_ptr<Collector> makeCollector(Findings& findings);
// 128 stored presets that fill one bank, as the one message that the unit sends for it.
std::optional<Bytes> joinBank(std::span<const ByteView> dumps);

}  // namespace patchkeep::axefx
