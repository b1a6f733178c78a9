#include "ui/gui/app.h"

wxIMPLEMENT_APP(patchkeep::App);  // NOLINT
