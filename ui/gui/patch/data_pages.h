#pragma once

#include <wx/panel.h>

#include "core/devices/item.h"
#include "core/ir/impulse.h"

class wxTextCtrl;

namespace patchkeep {

class TextTable;

// The waveform of an impulse response, and its frequency response.
class ImpulsePage : public wxPanel {
public:
    explicit ImpulsePage(wxWindow* parent);
    void showSamples(Samples samples);

private:
    void paint();
    void paintWaveform(wxDC& dc, const wxRect& area) const;
    void paintResponse(wxDC& dc, const wxRect& area) const;

    Samples samples_;
    std::vector<ResponsePoint> response_;
};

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
