#pragma once

#include <wx/bmpbndl.h>

namespace patchkeep {

// The ids of the commands that the welcome page's buttons send.
enum WelcomeCommandId : int { ImportFilesId = wxID_HIGHEST + 200, ImportFolderId, BackUpUnitId, ImportExamplesId };

// What an empty catalog shows.
wxWindow* makeWelcome(wxWindow* parent);

wxBitmapBundle programIcon();

}  // namespace patchkeep
