#pragma once

#include "storage/banks.h"
#include "ui/gui/workspace.h"

namespace patchkeep {

// Offers the device of `example`, and opens the new bank.
void newBankWithDialog(Workspace& workspace, std::optional<PatchId> example);
void copyBankWithDialog(Workspace& workspace, const Bank& bank);
void renameBankWithDialog(Workspace& workspace, const Bank& bank);
void deleteBankWithDialog(Workspace& workspace, const Bank& bank);
void printBank(Workspace& workspace, const Bank& bank);

// From that slot on; without one, into the first empty slots.
bool putInBank(Workspace& workspace, const std::string& bank, const std::optional<std::string>& slot,
               const PatchIds& ids);

}  // namespace patchkeep
