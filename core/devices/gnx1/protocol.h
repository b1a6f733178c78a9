#pragma once

#include "core/sync/protocol.h"

namespace patchkeep::gnx1 {

std::unique_ptr<Protocol> makeProtocol(const ProtocolContext& context);

}  // namespace patchkeep::gnx1
