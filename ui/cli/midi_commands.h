#pragma once

#include "ui/cli/context.h"

namespace patchkeep::cli {

// `inspect --messages`
Exit runInspectMessages(Context& context);

}  // namespace patchkeep::cli
