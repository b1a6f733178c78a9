#include "core/midi/midi_libraries.h"

#include "core/base/platform.h"

namespace patchkeep {
namespace {

std::atomic<int> stoppedJackWatches = 0;

template <typename Function>
Function* midiFunction(const char* name) {
    return reinterpret_cast<Function*>(loadedFunction(name));
}

void dropJackText(const char* /*text*/) {}
void dropAlsaText(const char* /*file*/, int /*line*/, const char* /*function*/, int /*error*/, const char* /*format*/,
                  ...) {}

}  // namespace

void silenceMidiLibraries() {
    for (const char* name : {"jack_set_error_function", "jack_set_info_function"}) {
        if (auto* set = midiFunction<void(decltype(&dropJackText))>(name)) {
            set(dropJackText);
        }
    }
    if (auto* set = midiFunction<int(decltype(&dropAlsaText))>("snd_lib_error_set_handler")) {
        set(dropAlsaText);
    }
}

JackWatch::JackWatch() {
    constexpr int noStartServer = 1;
    auto* open = midiFunction<void*(const char*, int, int*, ...)>("jack_client_open");
    client_ = open != nullptr ? open("Patchkeep watch", noStartServer, nullptr) : nullptr;
    if (client_ != nullptr) {
        const auto onShutdown = [](void* self) {
            if (!static_cast<JackWatch*>(self)->hasStopped_.exchange(true)) {
                ++stoppedJackWatches;
            }
        };
        midiFunction<void(void*, void (*)(void*), void*)>("jack_on_shutdown")(client_, onShutdown, this);
        midiFunction<int(void*)>("jack_activate")(client_);
    }
}

JackWatch::~JackWatch() {
    if (client_ != nullptr) {
        midiFunction<int(void*)>("jack_client_close")(client_);
    }
    if (hasStopped_) {
        --stoppedJackWatches;
    }
}

bool JackWatch::anyHasStopped() {
    return stoppedJackWatches > 0;
}

}  // namespace patchkeep
