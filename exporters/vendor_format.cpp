#include "exporters/vendor_format.h"

#include "core/devices/slots.h"

namespace patchkeep {

void requirePatchesOf(const Device& device, std::span<const Item> items, std::string_view format) {
    for (const Item& item : items) {
        if (item.patch.device != &device || item.patch.kind != Kind::Patch) {
            fail("{} holds only {} patches, and not the {} {}; use syx, json or xml", format, device.info().label,
                 item.patch.device->info().label, describe(item.patch));
        }
    }
}

Bytes withWindowsLineEnds(std::string_view text) {
    return toBytes(asBytes(join(split(text, '\n'), "\r\n")));
}

}  // namespace patchkeep
