#include "ui/gui/controls/side_split.h"

#include <wx/config.h>

namespace patchkeep {

SideSplit::SideSplit(wxWindow* parent, wxDirection kept, const wxString& setting, int usualWidth)
    : wxSplitterWindow(parent, wxID_ANY, wxDefaultPosition, wxDefaultSize, wxSP_LIVE_UPDATE | wxSP_3DSASH),
      kept_(kept),
      setting_(setting),
      usualWidth_(usualWidth) {
    SetMinimumPaneSize(FromDIP(140));
    // A sash's gravity would not do: it forgets the width whenever the window is too small for it, as it is for a
    // moment while a window manager opens it.
    Bind(
        wxEVT_SPLITTER_SASH_POS_RESIZE, [this](wxSplitterEvent& event) { event.SetSashPosition(wantedPosition()); },
        GetId());
    Bind(
        wxEVT_SPLITTER_SASH_POS_CHANGING,
        [this](wxSplitterEvent& event) {
            wxConfigBase::Get()->Write(setting_, ToDIP(mirrored(event.GetSashPosition())));
        },
        GetId());
}

void SideSplit::split(wxWindow* left, wxWindow* right) {
    SplitVertically(left, right, wantedPosition());
}

int SideSplit::mirrored(int length) const {
    return kept_ == wxLEFT ? length : GetClientSize().x - length;
}

int SideSplit::wantedPosition() const {
    return std::max(1, mirrored(FromDIP(static_cast<int>(wxConfigBase::Get()->ReadLong(setting_, usualWidth_)))));
}

}  // namespace patchkeep
