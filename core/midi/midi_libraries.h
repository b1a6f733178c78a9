#pragma once

#include <atomic>

// What RtMidi does not pass on from ALSA and JACK. Their functions are found by name at run time, because RtMidi may
// have been built without either.
namespace patchkeep {

// Both libraries print to standard error, from their own threads too.
void silenceMidiLibraries();

// Learns that the JACK server has stopped. RtMidi's clients do not: they go on listing its ports.
class JackWatch {
public:
    JackWatch();
    JackWatch(const JackWatch&) = delete;
    JackWatch& operator=(const JackWatch&) = delete;
    ~JackWatch();

    bool hasStopped() const { return hasStopped_; }
    // While this holds, no client may be opened: JACK 2 would then free the old ones, which are still in use.
    static bool anyHasStopped();

private:
    void* client_ = nullptr;
    std::atomic<bool> hasStopped_ = false;
};

}  // namespace patchkeep
