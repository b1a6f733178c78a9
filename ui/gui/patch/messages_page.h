#pragma once

#include <wx/panel.h>

#include "core/base/bytes.h"

namespace patchkeep {

class TextTable;

// The messages of a dump in words, and the bytes of the one that is chosen.
class MessagesPage : public wxPanel {
public:
    explicit MessagesPage(wxWindow* parent);
    void showDump(ByteView dump);

private:
    void showBytes(std::size_t index);

    std::vector<Bytes> messages_;
    TextTable* table_ = nullptr;
    TextTable* hex_ = nullptr;
};

}  // namespace patchkeep
