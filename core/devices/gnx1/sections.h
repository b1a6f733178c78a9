#pragma once

#include "core/patch/patch.h"

// The bodies of code 24 (parameters) and code 26 (pedal and LFOs), after their version, bank and slot.
namespace patchkeep::gnx1 {

void readSections(ByteReader& reader, Patch& patch);
void writeSections(const Patch& patch, Bytes& payload);
void readControllers(ByteReader& reader, Patch& patch);
void writeControllers(const Patch& patch, Bytes& payload);

bool isSection(const BlockSpec& spec);
bool isController(const BlockSpec& spec);
int classOfSection(int section);

// The section and parameter that each link of the pedal and the LFOs moves.
std::vector<std::pair<int, int>> linkTargets(const Patch& patch);

}  // namespace patchkeep::gnx1
