#pragma once

#include "core/sync/protocol.h"

namespace patchkeep::vtx {

std::unique_ptr<Protocol> makeProtocol(const ProtocolContext& context);

}  // namespace patchkeep::vtx
