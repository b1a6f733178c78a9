#pragma once

#include <wx/panel.h>

#include "core/ir/impulse.h"

namespace patchkeep {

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

}  // namespace patchkeep
