#pragma once

#include <wx/bmpbndl.h>

namespace patchkeep {

// The ids of the commands that the welcome page's buttons send.
enum WelcomeCommandId : int { importFilesId = wxID_HIGHEST + 200, importFolderId, backUpUnitId, importExamplesId };

// What an empty catalog shows.
wxWindow* makeWelcome(wxWindow* parent);

wxBitmapBundle programIcon();

}  // namespace patchkeep
