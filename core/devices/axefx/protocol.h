#pragma once

#include "core/sync/protocol.h"

namespace patchkeep::axefx {

std::unique_ptr<Protocol> makeProtocol(const ProtocolContext& context);

}  // namespace patchkeep::axefx
