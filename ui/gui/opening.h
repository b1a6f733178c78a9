#pragma once

#include "core/base/files.h"

class wxWindow;

namespace patchkeep {

class MainFrame;

// Shows a window on the catalog. Where that is refused it says why and offers to open another; null if none is opened.
MainFrame* openMainFrame(wxWindow* parent, Path file);

}  // namespace patchkeep
