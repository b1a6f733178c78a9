#include "core/devices/axefx2/huffman.h"

#include <algorithm>
#include <array>

#include "core/base/error.h"

namespace patchkeep::axefx2 {
namespace {

constexpr int symbolCount = 256;
constexpr std::size_t mostNodes = 2 * symbolCount - 1;

struct Node {
    // -1 for a node that is no leaf.
    int symbol = -1;
    std::array<std::size_t, 2> children{};
    std::size_t weight = 0;
};

using Bits = std::vector<bool>;

// The root is the last node.
std::vector<Node> buildTree(ByteView data) {
    std::array<std::size_t, symbolCount> weights{};
    for (const Byte byte : data) {
        ++weights[byte];
    }
    std::vector<Node> nodes;
    std::vector<std::size_t> loose;
    for (int symbol = 0; symbol < symbolCount; ++symbol) {
        // A tree needs two leaves, even for data of one symbol.
        if (weights[symbol] > 0 || nodes.size() + (symbolCount - symbol) <= 2) {
            loose.push_back(nodes.size());
            nodes.push_back({symbol, {}, weights[symbol]});
        }
    }
    while (loose.size() > 1) {
        Node parent;
        for (std::size_t& child : parent.children) {
            // Of equal weights, the unit takes the later.
            const auto lightest = std::min_element(loose.rbegin(), loose.rend(), [&](auto left, auto right) {
                return nodes[left].weight < nodes[right].weight;
            });
            child = *lightest;
            parent.weight += nodes[child].weight;
            loose.erase(std::next(lightest).base());
        }
        loose.push_back(nodes.size());
        nodes.push_back(parent);
    }
    return nodes;
}

void writeTree(const std::vector<Node>& nodes, std::size_t index, Bits& path, std::vector<Bits>& codes, Bits& bits) {
    const Node& node = nodes[index];
    bits.push_back(node.symbol >= 0);
    if (node.symbol >= 0) {
        for (int bit = 7; bit >= 0; --bit) {
            bits.push_back((node.symbol >> bit & 1) != 0);
        }
        codes[node.symbol] = path;
        return;
    }
    for (const bool side : {false, true}) {
        path.push_back(side);
        writeTree(nodes, node.children[side ? 1 : 0], path, codes, bits);
        path.pop_back();
    }
}

class BitReader {
public:
    explicit BitReader(ByteView bytes) : bytes_(bytes) {}
    bool atEnd() const { return position_ == 8 * bytes_.size(); }

    int next() {
        if (atEnd()) {
            fail("the compressed body ends inside its code tree");
        }
        const std::size_t at = position_++;
        return bytes_[at / 8] >> (7 - at % 8) & 1;
    }

private:
    ByteView bytes_;
    std::size_t position_ = 0;
};

std::size_t readTree(BitReader& bits, std::vector<Node>& nodes) {
    const std::size_t index = nodes.size();
    if (index == mostNodes) {
        fail("the compressed body has a code tree that is too large");
    }
    nodes.emplace_back();
    Node node;
    if (bits.next() == 1) {
        node.symbol = 0;
        for (int bit = 0; bit < 8; ++bit) {
            node.symbol = node.symbol << 1 | bits.next();
        }
    } else {
        node.children = {readTree(bits, nodes), readTree(bits, nodes)};
    }
    nodes[index] = node;
    return index;
}

}  // namespace

Bytes compress(ByteView data) {
    const std::vector<Node> nodes = buildTree(data);
    std::vector<Bits> codes(symbolCount);
    Bits bits;
    Bits path;
    writeTree(nodes, nodes.size() - 1, path, codes, bits);
    for (const Byte byte : data) {
        bits.insert(bits.end(), codes[byte].begin(), codes[byte].end());
    }
    Bytes compressed((bits.size() + 7) / 8);
    for (std::size_t at = 0; at < bits.size(); ++at) {
        compressed[at / 8] |= lowByte((bits[at] ? 0x80 : 0) >> (at % 8));
    }
    return compressed;
}

Bytes decompress(ByteView compressed) {
    BitReader bits(compressed);
    std::vector<Node> nodes;
    readTree(bits, nodes);
    if (nodes.size() == 1) {
        fail("the compressed body has a code tree without codes");
    }
    Bytes data;
    for (std::size_t at = 0; !bits.atEnd();) {
        at = nodes[at].children[bits.next()];
        if (nodes[at].symbol >= 0) {
            data.push_back(lowByte(nodes[at].symbol));
            at = 0;
        }
    }
    return data;
}

}  // namespace patchkeep::axefx2
