#pragma once

#include "tests/simulators/simulator.h"

// What the five units share.
namespace patchkeep::sim {

using namespace std::chrono_literals;

std::unique_ptr<Simulator> makeVtx(const Setup& setup);
std::unique_ptr<Simulator> makeG9(const Setup& setup);
std::unique_ptr<Simulator> makeGnx1(const Setup& setup);
std::unique_ptr<Simulator> makeAxeFx(const Setup& setup, Byte model);
std::unique_ptr<Simulator> makeAxeFx2(const Setup& setup, Byte model);

std::vector<Slot> slotRun(Area area, int count);

// As much of it as there is.
Bytes slice(const Bytes& bytes, std::size_t from, std::size_t count = SIZE_MAX);
Bytes joined(Bytes first, const Bytes& second);
Bytes padded(std::string_view text, std::size_t size, Byte padding = ' ');
// Up to a zero, without the spaces at its end.
std::string unpadded(const Bytes& field);
void overwrite(Bytes& target, std::size_t at, const Bytes& bytes);
// A name of at most six characters that no other number has.
std::string madeUpName(int number);

// Seven bytes to a group, after a byte of their top bits. The group's first byte has bit 6 of it, or else bit 0.
Bytes toGroups(const Bytes& data, bool firstIsBit6);
Bytes fromGroups(const Bytes& wire, bool firstIsBit6);

bool isIdentityRequest(const Bytes& message);

// The body of an Axe-Fx preset of either generation: a grid at 34, then records of an id, a length and values at 130.
using Cells = std::vector<int>;
using Records = std::vector<std::pair<int, Cells>>;
constexpr int gridAt = 34;
constexpr int recordsAt = 130;
Records recordsIn(const Cells& preset);
// Leaves the preset alone and returns false if the records would run past cell 1,023.
bool putRecords(Cells& preset, const Records& records);
// Null if there is none.
Cells* findRecord(Records& records, int id);
// A name, and an amp, a cab and a delay in the second row, joined to the output by shunts.
void layOutPreset(Cells& preset, int number, int nameLength);

}  // namespace patchkeep::sim
