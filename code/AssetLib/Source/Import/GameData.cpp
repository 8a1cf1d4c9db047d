#ifndef ASSIMP_BUILD_NO_SOURCE_IMPORTER

#include "AssetLib/Source/Import/GameData.h"

#include "AssetLib/GameCommon/Core/Bytes.h"

namespace Assimp::Source {

namespace {

/// Raise it with any change to the Fields of what GameData holds.
constexpr uint8_t kPackingVersion = 1;

/// Gives a record's Fields all that it may call, from the Value, Text and Items of `Io`.
template <class Io>
struct InSequence {
    void OffsetOfOwner(size_t /*at*/) {}
    void FixedText(size_t at, size_t /*size*/, std::string &text) { Self().Text(at, text); }

    template <class T>
    void List(size_t at, uint64_t /*count*/, const char *what, std::vector<T> &items) { Table(at, what, items); }

    template <class T, class... More>
    void Table(TableAt /*at*/, const char *what, std::vector<T> &items, [[maybe_unused]] More... more) {
        Self().Count(what, items);
        for (T &item : items) {
            if constexpr (kIsRecord<T>) {
                item.Fields(Self(), more...);
            } else {
                Self().Value(0, item);
            }
        }
    }

    Io &Self() { return static_cast<Io &>(*this); }
};

struct Packer : InSequence<Packer> {
    template <class T>
    void Value(size_t /*at*/, const T &value) { output.Write(value); }

    template <class T>
    void Count(const char * /*what*/, const std::vector<T> &items) { output.VarInt(items.size()); }

    void Text(size_t /*at*/, const std::string &text) {
        output.VarInt(text.size());
        output.Append(text);
    }

    Game::ByteWriter output;
};

struct Unpacker : InSequence<Unpacker> {
    template <class T>
    void Value(size_t /*at*/, T &value) { value = input.Read<T>(); }

    template <class T>
    void Count(const char *what, std::vector<T> &items) {
        const uint32_t count = input.VarInt();
        input.Require(count, 1, what);
        budget.Spend(input.FileName(), count, sizeof(T), what);
        items.resize(count);
    }

    void Text(size_t /*at*/, std::string &text) { text = input.FixedString(input.VarInt()); }

    Game::ByteReader input;
    Game::Budget &budget;
};

} // namespace

Game::Bytes PackGameData(GameData data) {
    for (Sequence &sequence : data.tables.sequences) {
        // Nearly all have full weights, which is what the exporter gives to a sequence without any.
        if (std::all_of(sequence.boneWeights.begin(), sequence.boneWeights.end(), [](float weight) { return weight == 1; })) {
            sequence.boneWeights.clear();
        }
    }
    Packer packer;
    packer.output.U8(kPackingVersion);
    data.Fields(packer);
    return packer.output.Release();
}

GameData UnpackGameData(const Game::ByteReader &packed, Game::Budget &budget) {
    Unpacker unpacker{ {}, packed, budget };
    if (const uint8_t version = unpacker.input.U8(); version != kPackingVersion) {
        Game::Fail<UnsupportedFileError>(packed.FileName(), "it is packed in version ", version, ", not ", kPackingVersion);
    }
    GameData data;
    data.Fields(unpacker);
    data.clips.resize(data.tables.animations.size());
    return data;
}

} // namespace Assimp::Source

#endif
