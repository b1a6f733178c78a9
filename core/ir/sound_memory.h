#pragma once

#include <algorithm>
#include <cstdio>
#include <cstring>

#include "core/base/bytes.h"

namespace patchkeep {

// The comment of a WAV that holds a cab's exact samples: this, the device with its variant, and the slot if it has one.
constexpr std::string_view exactCabComment = "Patchkeep user cab ";

// A file in memory, behind the callbacks of libsndfile's SF_VIRTUAL_IO.
struct SoundMemory {
    ByteView readable;
    Bytes written;
    std::int64_t position = 0;

    ByteView bytes() const { return written.empty() ? readable : ByteView(written); }

    // A template, so that this header needs none of libsndfile's.
    template <typename VirtualIo>
    static VirtualIo callbacks() {
        return {[](void* self) -> std::int64_t { return std::ssize(of(self).bytes()); },
                [](std::int64_t offset, int origin, void* self) { return of(self).seek(offset, origin); },
                [](void* target, std::int64_t count, void* self) { return of(self).read(target, count); },
                [](const void* source, std::int64_t count, void* self) { return of(self).write(source, count); },
                [](void* self) { return of(self).position; }};
    }

private:
    static SoundMemory& of(void* self) { return *static_cast<SoundMemory*>(self); }

    std::int64_t seek(std::int64_t offset, int origin) {
        constexpr std::int64_t furthest = std::int64_t{1} << 40;
        const std::int64_t from = origin == SEEK_SET ? 0 : origin == SEEK_CUR ? position : std::ssize(bytes());
        position = std::clamp<std::int64_t>(from + std::clamp(offset, -furthest, furthest), 0, furthest);
        return position;
    }

    std::int64_t read(void* target, std::int64_t count) {
        count = std::min<std::int64_t>(count, std::ssize(bytes()) - position);
        if (count <= 0) {
            return 0;
        }
        std::memcpy(target, bytes().data() + position, static_cast<std::size_t>(count));
        position += count;
        return count;
    }

    std::int64_t write(const void* source, std::int64_t count) {
        written.resize(std::max(written.size(), static_cast<std::size_t>(position + count)));
        std::copy_n(static_cast<const Byte*>(source), count, written.begin() + position);
        position += count;
        return count;
    }
};

}  // namespace patchkeep
