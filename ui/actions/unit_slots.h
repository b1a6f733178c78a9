#pragma once

#include "storage/catalog.h"
#include "ui/actions/connection.h"

namespace patchkeep {

struct OfferedSlot {
    // As `pushToUnit` takes it.
    std::string label;
    std::string description;
    // What it held at the last backup or store; empty if that is unknown.
    std::string lastSeen;
};

// The slots of the unit in which an item of that kind can be stored. Throws an Error if there are none.
std::vector<OfferedSlot> slotsToStoreIn(Catalog& catalog, Connection& connection, Kind kind);
// "A1..B4"
std::string userSlotRange(const Unit& unit);

}  // namespace patchkeep
