#pragma once

#include <wx/event.h>

#include "ui/actions/connection.h"

namespace patchkeep {

class Workspace;

// Sent to the main window before a job opens a port, so that whoever holds one lets go of it.
wxDECLARE_EVENT(unitWantedEvent, wxCommandEvent);

// The ports remembered for that device, or without one those chosen last.
std::optional<UnitAddress> rememberedUnit(Workspace& workspace, const Device* device);
// Shows the dialog, and remembers the answer. Nothing if it is cancelled.
std::optional<UnitAddress> askForUnit(wxWindow* parent, Workspace& workspace, const Device* device);
// The remembered unit if its ports are there, else the one that the user chooses now.
std::optional<UnitAddress> takeUnit(wxWindow* parent, Workspace& workspace, const Device* device);

// It cannot be asked anything, so its messages are recorded and sent as they are.
bool isRawUnit(const UnitAddress& address);
// `VOX Valvetronix on "USB MIDI"`
std::string describe(const UnitAddress& address);

}  // namespace patchkeep
