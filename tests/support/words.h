#pragma once

#include "core/devices/conversation.h"

namespace patchkeep::test {

// Each message of a byte stream.
inline std::vector<Said> wordsFor(ByteView stream, Sender sender = Sender::Unknown) {
    std::vector<Said> all;
    Conversation conversation([&](const Utterance& utterance) { all.push_back(utterance.said); });
    conversation.feed({stream, sender});
    conversation.finish();
    return all;
}

}  // namespace patchkeep::test
