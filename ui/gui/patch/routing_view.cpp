#include "ui/gui/patch/routing_view.h"

#include <wx/dcbuffer.h>
#include <wx/dcgraph.h>
#include <wx/settings.h>

#include "core/patch/scenes.h"
#include "ui/gui/controls/parts.h"
#include "ui/gui/text.h"

namespace patchkeep {
namespace {

wxColour colourOfRole(Role role) {
    constexpr std::array<unsigned, 12> byRole{0xE0483C, 0xB07A48, 0xF08A24, 0xD8C020, 0x90A838, 0x48B058,
                                              0xE060A8, 0x28B8B0, 0xB868E0, 0x3C90E8, 0x7070E8, 0x909498};
    const unsigned rgb = byRole.at(static_cast<std::size_t>(role));
    return {lowByte(rgb >> 16), lowByte(rgb >> 8), lowByte(rgb)};
}

wxPoint inletOf(const wxRect& box) {
    return {box.x, box.y + box.height / 2};
}

wxPoint outletOf(const wxRect& box) {
    return {box.x + box.width, box.y + box.height / 2};
}

// A cell has room for about five letters: the label if it fits, else the id, else an abbreviation.
wxString nameForCell(wxDC& dc, const wxString& label, const std::string& id, int width) {
    const wxString stem = toWx(id.substr(0, id.find_first_of("0123456789"))).Capitalize();
    for (const wxString& name : {label, stem}) {
        if (dc.GetTextExtent(name).x <= width) {
            return name;
        }
    }
    return stem == "Delay" ? wxString("Dly") : stem.Left(3);
}

}  // namespace

RoutingView::RoutingView(wxWindow* parent) {
    SetBackgroundStyle(wxBG_STYLE_PAINT);
    Create(parent, wxID_ANY, wxDefaultPosition, wxDefaultSize, wxBORDER_NONE | wxWANTS_CHARS | wxFULL_REPAINT_ON_RESIZE,
           wxDefaultValidator, "Signal chain");
    Bind(wxEVT_PAINT, [this](wxPaintEvent&) { paint(); });
    Bind(wxEVT_SIZE, [this](wxSizeEvent&) { arrange(); });
    Bind(wxEVT_KEY_DOWN, &RoutingView::onKey, this);
    Bind(wxEVT_MOTION, [this](wxMouseEvent& event) { showTip(event.GetPosition()); });
    Bind(wxEVT_LEFT_DOWN, [this](wxMouseEvent& event) {
        SetFocus();
        choose(boxAt(event.GetPosition()));
    });
    Bind(wxEVT_LEFT_DCLICK, [this](wxMouseEvent& event) {
        if (boxAt(event.GetPosition()) == selected_) {
            toggle();
        }
    });
    for (const auto& type : {wxEVT_SET_FOCUS, wxEVT_KILL_FOCUS}) {
        Bind(type, [this](wxFocusEvent& event) {
            event.Skip();
            Refresh();
        });
    }
}

void RoutingView::showPatch(const Patch& patch, int scene) {
    patch_ = patch;
    scene_ = scene;
    arrange();
}

const RoutingBox* RoutingView::selected() const {
    return selected_ >= 0 && selected_ < std::ssize(boxes_) ? &boxes_[selected_] : nullptr;
}

void RoutingView::selectBlock(std::string_view id) {
    const auto found = std::ranges::find(boxes_, id, &RoutingBox::block);
    selected_ = found == boxes_.end() || id.empty() ? -1 : static_cast<int>(found - boxes_.begin());
    Refresh();
}

void RoutingView::arrange() {
    boxes_.clear();
    cables_.clear();
    const auto grid = gridOf(patch_);
    const int height = grid ? arrangeGrid(*grid) : arrangeChain();
    if (height != GetMinSize().y) {
        SetMinSize({FromDIP(100), height});
        CallAfter([this] { GetParent()->Layout(); });
    }
    Refresh();
}

int RoutingView::arrangeGrid(const Grid& grid) {
    const int margin = FromDIP(5);
    const int pitch = std::max(FromDIP(16), (GetClientSize().x - margin) / std::max(grid.columns, 1));
    const int gap = std::max(FromDIP(7), pitch / 5);
    const int height = FromDIP(28);
    for (int column = 0; column < grid.columns; ++column) {
        for (int row = 0; row < grid.rows; ++row) {
            const GridCell& cell = grid.at(row, column);
            const wxRect box(margin + gap / 3 + column * pitch, margin + row * (height + margin), pitch - gap, height);
            boxes_.push_back({cell.block != nullptr ? cell.block->id() : "", row, column, box});
            if (cell.isEmpty()) {
                continue;
            }
            if (cell.isShunt()) {
                cables_.emplace_back(inletOf(box), outletOf(box));
            }
            if (column == 0 && cell.inputs != 0) {
                cables_.emplace_back(wxPoint(0, inletOf(box).y), inletOf(box));
            }
            for (int from = 0; column > 0 && from < grid.rows; ++from) {
                if ((cell.inputs >> from & 1) != 0) {
                    cables_.emplace_back(outletOf(boxes_[(column - 1) * grid.rows + from].bounds), inletOf(box));
                }
            }
            if (column + 1 == grid.columns) {
                cables_.emplace_back(outletOf(box), wxPoint(GetClientSize().x, outletOf(box).y));
            }
        }
    }
    return margin + grid.rows * (height + margin);
}

int RoutingView::arrangeChain() {
    const int gap = FromDIP(12);
    const int margin = FromDIP(5);
    const int height = FromDIP(36);
    const int room = std::max(GetClientSize().x, FromDIP(300)) - gap;
    const int pitch = room / (room / FromDIP(90));
    const std::vector<Stage> stages = chainOf(patch_);
    const auto widthOf = [&](const Stage& stage) {
        return pitch * static_cast<int>(std::ranges::max(stage, {}, &Lane::size).size());
    };
    int top = margin;
    wxPoint rowEnd;
    for (std::size_t first = 0, end = 0; first < stages.size(); first = end) {
        int lanes = 1;
        for (int used = 0; end < stages.size() && (end == first || used + widthOf(stages[end]) <= room); ++end) {
            used += widthOf(stages[end]);
            lanes = std::max(lanes, static_cast<int>(stages[end].size()));
        }
        const int middle = top + (lanes * (height + margin) - margin) / 2;
        int left = gap;
        if (first > 0) {
            // The cable back from the end of the row above.
            const std::array path{rowEnd, wxPoint(rowEnd.x, top - margin), wxPoint(gap / 4, top - margin),
                                  wxPoint(gap / 4, middle), wxPoint(gap / 2, middle)};
            for (std::size_t point = 1; point < path.size(); ++point) {
                cables_.emplace_back(path[point - 1], path[point]);
            }
        }
        for (std::size_t index = first; index < end; ++index) {
            const Stage& stage = stages[index];
            const int right = left + widthOf(stage);
            int y = middle - (static_cast<int>(stage.size()) * (height + margin) - margin) / 2;
            for (const Lane& lane : stage) {
                wxPoint from(left - gap / 2, middle);
                int x = left;
                for (const Block* block : lane) {
                    boxes_.push_back({block->id(), -1, -1, wxRect(x, y, pitch - gap, height)});
                    cables_.emplace_back(from, inletOf(boxes_.back().bounds));
                    from = outletOf(boxes_.back().bounds);
                    x += pitch;
                }
                cables_.emplace_back(from, wxPoint(right - gap, from.y));
                cables_.emplace_back(wxPoint(right - gap, from.y), wxPoint(right - gap / 2, middle));
                y += height + margin;
            }
            left = right;
        }
        rowEnd = {left - gap / 2, middle};
        top += lanes * (height + margin) + (end < stages.size() ? margin : 0);
    }
    return top;
}

void RoutingView::paintBlock(wxDC& dc, const RoutingBox& box) const {
    const Block& block = *patch_.block(box.block);
    const Block& half = halfInScene(patch_, block, scene_);
    const bool isOn = isOnInScene(block, scene_);
    const wxColour colour = colourOfRole(half.role());
    dc.SetBrush(blend(paperColour(), colour, isOn ? 0.45 : 0.07));
    dc.SetPen(isOn ? wxPen(colour) : wxPen(dimColour(), 1, wxPENSTYLE_SHORT_DASH));
    dc.DrawRoundedRectangle(box.bounds, FromDIP(4));
    dc.SetTextForeground(isOn ? inkColour() : dimColour());
    wxString upper = cellText(block.spec->label);
    wxString lower = cellText(half.model());
    const int room = box.bounds.width - FromDIP(3);
    if (box.row >= 0) {
        const bool isNumbered = upper.AfterLast(' ').IsNumber();
        lower = isNumbered ? upper.AfterLast(' ') : wxString();
        lower += &half != &block ? " Y" : "";
        dc.SetFont(GetFont().Scaled(0.72F));
        upper = nameForCell(dc, isNumbered ? upper.BeforeLast(' ') : upper, block.id(), room);
    } else {
        dc.SetFont(GetFont().Scaled(0.82F));
        upper = Ellipsize(upper, dc, wxELLIPSIZE_END, room, wxELLIPSIZE_FLAGS_NONE);
        lower = Ellipsize(lower, dc, wxELLIPSIZE_END, room, wxELLIPSIZE_FLAGS_NONE);
    }
    dc.DrawLabel(lower.empty() ? upper : upper + "\n" + lower, box.bounds, wxALIGN_CENTRE);
}

void RoutingView::paint() {
    wxAutoBufferedPaintDC buffer(this);
    wxGCDC dc(buffer);
    dc.SetBackground(paperColour());
    dc.Clear();
    for (const RoutingBox& box : boxes_) {
        if (box.block.empty()) {
            dc.SetPen(*wxTRANSPARENT_PEN);
            dc.SetBrush(blend(paperColour(), inkColour(), 0.05));
            dc.DrawRoundedRectangle(box.bounds, FromDIP(4));
        }
    }
    dc.SetPen(wxPen(dimColour(), FromDIP(2)));
    for (const auto& [from, to] : cables_) {
        dc.DrawLine(from, to);
    }
    for (const RoutingBox& box : boxes_) {
        if (!box.block.empty()) {
            paintBlock(dc, box);
        }
    }
    if (const RoutingBox* box = selected()) {
        dc.SetBrush(*wxTRANSPARENT_BRUSH);
        dc.SetPen(HasFocus() ? wxPen(wxSystemSettings::GetColour(wxSYS_COLOUR_HIGHLIGHT), FromDIP(3))
                             : wxPen(inkColour(), FromDIP(2)));
        dc.DrawRoundedRectangle(box->bounds.Inflate(FromDIP(1), FromDIP(1)), FromDIP(5));
    }
}

int RoutingView::boxAt(wxPoint point) const {
    const auto found = std::ranges::find_if(boxes_, [&](const RoutingBox& box) { return box.bounds.Contains(point); });
    return found == boxes_.end() ? -1 : static_cast<int>(found - boxes_.begin());
}

void RoutingView::choose(int index) {
    if (index >= 0 && index < std::ssize(boxes_) && index != selected_) {
        selected_ = index;
        Refresh();
        onSelect();
    }
}

void RoutingView::toggle() {
    if (const RoutingBox* box = selected(); box != nullptr && !box->block.empty()) {
        // The handler replaces the patch that the block is in.
        const Block block = *patch_.block(box->block);
        onToggle(block);
    }
}

void RoutingView::onKey(wxKeyEvent& event) {
    const RoutingBox* box = selected();
    const auto grid = gridOf(patch_);
    const int key = event.GetKeyCode();
    const int direction = key == WXK_LEFT || key == WXK_UP ? -1 : 1;
    if (key == WXK_LEFT || key == WXK_RIGHT) {
        choose(box == nullptr ? 0 : selected_ + direction * (grid ? grid->rows : 1));
    } else if (key == WXK_UP || key == WXK_DOWN) {
        if (box == nullptr || !grid || (box->row + direction >= 0 && box->row + direction < grid->rows)) {
            choose(box == nullptr ? 0 : selected_ + direction);
        }
    } else if (key == WXK_SPACE) {
        toggle();
    } else if (!HandleAsNavigationKey(event)) {
        event.Skip();
    }
}

void RoutingView::showTip(wxPoint point) {
    wxString tip;
    if (const int index = boxAt(point); index >= 0 && !boxes_[index].block.empty()) {
        const Block& block = *patch_.block(boxes_[index].block);
        const std::string model = halfInScene(patch_, block, scene_).model();
        tip = cellText(block.spec->label + (model.empty() ? "" : ": " + model));
        if (switchInScene(block, scene_) != nullptr) {
            tip +=
                isOnInScene(block, scene_) ? "\nOn. Double-click to bypass." : "\nBypassed. Double-click to turn on.";
        }
    }
    if (tip != GetToolTipText()) {
        SetToolTip(tip);
    }
}

}  // namespace patchkeep
