#include "core/sync/unit.h"

namespace patchkeep {
namespace {

// Long enough for a prompt unit to answer before the next probe goes out.
constexpr Duration probeGap = 60ms;
constexpr Duration identifySilence = 1500ms;
constexpr int identifyRounds = 2;
constexpr int mostPings = 3;
constexpr int mostReadings = 6;

}  // namespace

Unit::Unit(Port& port, const DeviceChoice& wanted, UnitOptions options, Watcher watcher)
    : link_(port), options_(options), watcher_(std::move(watcher)) {
    link_.setLeastSilence(options_.leastTimeout);
    identify(wanted);
    if (!wanted.variant.empty() && wanted.variant != identity_.variant) {
        fail("the unit is the {}, not the {}", describe(identity_), identity_.device->shortLabel(wanted.variant));
    }
    protocol_->begin(identity_);
}

Unit::~Unit() {
    try {
        protocol_->end();
        link_.settle();
    } catch (const Error&) {
        // The port is gone, and the job that found that out has reported it.
        return;
    }
}

void Unit::identify(const DeviceChoice& wanted) {
    const ProtocolContext context{link_, options_, watcher_, [this] {
                                      if (beforeDisturbing_) {
                                          beforeDisturbing_();
                                      }
                                  }};
    std::vector<std::unique_ptr<Protocol>> candidates;
    std::vector<Bytes> probes;
    for (const Device* device : devices()) {
        if (auto protocol = wanted.device == nullptr || wanted.device == device ? device->protocol(context) : nullptr) {
            std::ranges::move(protocol->probes(), std::back_inserter(probes));
            candidates.push_back(std::move(protocol));
        }
    }
    const Listener recognise = [&](ByteView message) {
        for (auto& candidate : candidates) {
            if (auto identity = message.back() == sysexEnd ? candidate->recognise(message) : std::nullopt) {
                identity_ = std::move(*identity);
                protocol_ = std::move(candidate);
                return Heard::All;
            }
        }
        return Heard::Unrelated;
    };
    for (int round = 0; round < identifyRounds; ++round) {
        for (const Bytes& probe : probes) {
            watcher_.progress.throwIfCancelled();
            link_.send(probe);
            const bool last = &probe == &probes.back();
            if (link_.listen(recognise, last ? std::max(identifySilence, options_.leastTimeout) : probeGap)) {
                return;
            }
        }
    }
    fail<NoUnit>("no {} answers; check that it is on, and that both MIDI cables are in",
                 wanted.device != nullptr ? wanted.device->info().label : "known unit");
}

void Unit::resynchronise() {
    for (int ping = 0; ping < mostPings; ++ping) {
        if (protocol_->ping()) {
            return;
        }
    }
    fail<Unreachable>("the {} has stopped answering; check its power and cables", device().info().label);
}

std::optional<Item> Unit::read(Slot slot) {
    return retry([&] { return protocol_->read(slot); });
}

Item Unit::readEditBuffer() {
    return retry([&] { return protocol_->readEditBuffer(); });
}

Item Unit::prepare(const Item& item, std::optional<Slot> slot) const {
    const Patch& patch = item.patch;
    if (patch.kind == Kind::RawData) {
        fail("it is raw data, which is never forwarded to the {}", device().info().label);
    }
    if (patch.device != &device()) {
        fail("it is for the {}, and the unit is the {}", patch.device->info().label, device().info().label);
    }
    if (patch.kind == Kind::Fragment) {
        fail("it is incomplete: one message of a patch");
    }
    if (patch.kind == Kind::System) {
        fail("settings are read from a unit, and never written to one");
    }
    if (slot) {
        slots().require(*slot, patch.kind);
        if (const Access access = protocol_->access(slot->area);
            access != Access::Write && access != Access::ReadWrite) {
            fail("slot {} cannot be written", device().slotLabel(*slot));
        }
    } else if (patch.kind != Kind::Patch) {
        fail("only a patch goes in the edit buffer; push this {} to a slot instead", kindNames(patch.kind));
    }
    Patch converted = device().convert(patch, identity_.variant);
    converted.slot = slot;
    Item prepared = protocol_->prepare(makeItem(converted));
    prepared.metadata = item.metadata;
    return prepared;
}

std::optional<Item> Unit::loadEditBuffer(const Item& prepared) {
    return retry([&]() -> std::optional<Item> {
        protocol_->writeEditBuffer(prepared);
        if (!protocol_->traits().readsEditBuffer) {
            return std::nullopt;
        }
        Item held = readEditBuffer();
        if (!shows(prepared.patch, held.patch) && protocol_->upgradeOf(prepared.patch, held.patch) == Upgrade::No) {
            fail<ExchangeFailed>("the edit buffer reads back differently from what was sent");
        }
        return held;
    });
}

bool Unit::shows(const Patch& sent, Patch held) const {
    Strings lagging;
    for (const std::string& key : protocol_->traits().laggingKeys) {
        if (const Parameter wanted = parameterOf(sent, key); parameterOf(held, key).raw() != wanted.raw()) {
            held.block(wanted.block->id())->set(*wanted.spec, wanted.raw());
            lagging.push_back(key);
        }
    }
    const bool same = isSameStored(sent, held);
    if (same && !lagging.empty()) {
        watcher_.warn(join(lagging, " and ") + " could not be verified: the unit can report the value before");
    }
    return same;
}

bool Unit::select(ByteView selection) {
    return retry([&] {
        protocol_->select(selection);
        const auto selected = protocol_->readSelection();
        if (selected && !sameBytes(*selected, selection)) {
            fail<ExchangeFailed>("the unit did not change to that program");
        }
        return selected.has_value();
    });
}

std::optional<Item> confirmReading(Unit& unit, std::optional<Item> first,
                                   const std::function<std::optional<Item>()>& read) {
    if (unit.protocol().traits().hasChecksum) {
        return first;
    }
    for (int reading = 1; reading < mostReadings; ++reading) {
        std::optional<Item> next = read();
        if (next.has_value() == first.has_value() && (!next || next->dump == first->dump)) {
            return next;
        }
        first = std::move(next);
    }
    fail<ExchangeFailed>("it reads differently each time");
}

std::string describe(const Identity& identity) {
    return fmt::format(
        "{}{}",
        identity.variant.empty() ? identity.device->info().label : identity.device->shortLabel(identity.variant),
        identity.firmware.empty() ? "" : ", firmware " + identity.firmware);
}

}  // namespace patchkeep
