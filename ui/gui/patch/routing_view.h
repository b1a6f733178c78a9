#pragma once

#include <wx/control.h>

#include <functional>

#include "core/patch/routing.h"

namespace patchkeep {

// One box of the drawing.
struct RoutingBox {
    // Empty for a cell of the grid that holds no block.
    std::string block;
    // -1 in a chain.
    int row = -1;
    int column = -1;
    wxRect bounds;
};

// The signal chain, or the grid with its cables. The arrow keys choose a box, and Space turns it on or off.
class RoutingView : public wxControl {
public:
    explicit RoutingView(wxWindow* parent);

    void showPatch(const Patch& patch, int scene);
    void selectBlock(std::string_view id);
    const std::vector<RoutingBox>& boxes() const { return boxes_; }
    // Null if there is none.
    const RoutingBox* selected() const;

    std::function<void()> onSelect;
    std::function<void(const Block&)> onToggle;

private:
    void arrange();
    int arrangeGrid(const Grid& grid);
    int arrangeChain();
    void paint();
    void paintBlock(wxDC& dc, const RoutingBox& box) const;
    int boxAt(wxPoint point) const;
    void choose(int index);
    void toggle();
    void onKey(wxKeyEvent& event);
    void showTip(wxPoint point);

    Patch patch_;
    int scene_ = 1;
    std::vector<RoutingBox> boxes_;
    std::vector<std::pair<wxPoint, wxPoint>> cables_;
    int selected_ = -1;
};

}  // namespace patchkeep
