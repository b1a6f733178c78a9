#pragma once

#include <span>

#include "core/devices/item.h"

// What every device must do, as Boost.Test checks. A new device passes its own samples to checkContract.
namespace patchkeep::test {

// All of the below. The samples are of one registered device and variant, and the first is a patch with a slot.
void checkContract(const Device& device, const std::vector<Item>& samples);

// The device claims the dump, reads it back from between clock bytes, and reports it when it is cut short.
void checkCodec(const Item& item);
// Name and slot change the dump, and not the sound.
void checkIdentity(const Item& item);
// .syx -> JSON -> .syx and .syx -> XML -> .syx give the same bytes, and the text is the same the second time.
void checkTextRoundTrips(ByteView file);
// Imported into an empty catalog, a file of several distinct slots is a bank that exports to the same bytes. Any other
// makes no bank. Returns whether there was one.
bool checkBankRoundTrip(ByteView file);
// Changing one parameter in the JSON changes that one in the dump and no other, with its checksums redone.
void checkEveryParameter(const Item& item);
// The same for a seeded choice of items, parameters and values.
void checkRandomParameters(std::span<const Item> items, int count);

}  // namespace patchkeep::test
