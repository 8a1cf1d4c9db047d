#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Format/PropertySet.h"

#include "AssetLib/GameCommon/Core/Encoding.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <algorithm>
#include <utility>

namespace Assimp::Sims2 {

namespace {

/// Real ones have a few dozen.
constexpr Game::Limit kProperties{ "properties in a set", 4096 };

constexpr std::string_view kBinarySignature = "\xE0\x50\xE7\xCB";

enum class ValueKind : uint32_t {
    Unsigned = 0xEB61E4F7,
    Signed = 0x0C264712,
    Float = 0xABC78708,
    Boolean = 0xCBA908E1,
    String = 0x0B8BEA18
};

std::string_view ReadLongString(Game::ByteReader &reader) {
    return reader.Take(reader.U32(), 1, "bytes of text").AsText();
}

PropertySet ReadBinarySet(Game::ByteReader &reader, const Game::Budget &budget) {
    constexpr size_t kSmallestProperty = 9;
    reader.Skip(kBinarySignature.size());
    reader.U16(); // the version
    const uint32_t count = reader.Count(kSmallestProperty, "properties");
    budget.Check(reader.FileName(), count, kProperties);
    PropertySet set;
    for (uint32_t i = 0; i < count; ++i) {
        const uint32_t kind = reader.U32();
        const std::string name = Game::ToLower(ReadLongString(reader));
        switch (ValueKind(kind)) {
        case ValueKind::Unsigned:
        case ValueKind::Signed:
            set.values[name] = Game::Concat(reader.U32());
            break;
        case ValueKind::Float:
            reader.F32();
            break;
        case ValueKind::Boolean:
            set.values[name] = Game::Concat(reader.U8());
            break;
        case ValueKind::String:
            set.values[name] = ReadLongString(reader);
            break;
        default:
            reader.Fail("a property has the unknown type 0x", Game::Hex(kind, 8));
        }
    }
    return set;
}

std::string WithoutEntities(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, char>, 5> kEntities{ { { "&amp;", '&' }, { "&lt;", '<' }, { "&gt;", '>' },
            { "&quot;", '"' }, { "&apos;", '\'' } } };
    std::string plain;
    while (!text.empty()) {
        const auto starts = [&](const auto &entity) { return text.substr(0, entity.first.size()) == entity.first; };
        const auto entity = text.front() == '&' ? std::find_if(kEntities.begin(), kEntities.end(), starts) : kEntities.end();
        plain += entity == kEntities.end() ? text.front() : entity->second;
        text.remove_prefix(entity == kEntities.end() ? 1 : entity->first.size());
    }
    return plain;
}

/// Each property is an element such as <AnyString key="name" type="0x0b8bea18">value</AnyString>.
PropertySet ReadXmlSet(const Game::ByteReader &reader, std::string_view xml, const Game::Budget &budget) {
    constexpr std::string_view kKey = "key=\"";
    if (xml.find("<cGZPropertySet") == std::string_view::npos) {
        reader.Fail("this is no set of properties");
    }
    PropertySet set;
    for (size_t place = xml.find(kKey); place != std::string_view::npos; place = xml.find(kKey, place)) {
        const size_t nameStart = place + kKey.size(), nameEnd = xml.find('"', nameStart), tagEnd = xml.find('>', nameEnd);
        place = xml.find('<', tagEnd);
        if (place == std::string_view::npos) {
            reader.Fail("the XML is cut off");
        }
        set.values[Game::ToLower(xml.substr(nameStart, nameEnd - nameStart))] =
                WithoutEntities(Game::Trim(xml.substr(tagEnd + 1, place - tagEnd - 1)));
        budget.Check(reader.FileName(), set.values.size(), kProperties);
    }
    return set;
}

} // namespace

std::string PropertySet::Text(std::string_view name) const {
    const auto found = values.find(Game::ToLower(name));
    return found == values.end() ? "" : found->second;
}

std::optional<uint32_t> PropertySet::Number(std::string_view name) const {
    const std::string text = Game::ToLower(Text(name));
    if (text == "true" || text == "false") {
        return text == "true" ? 1 : 0;
    }
    if (text.rfind("0x", 0) == 0) {
        const std::optional<uint64_t> number = Game::ParseHex(text.substr(2));
        return number ? std::optional(static_cast<uint32_t>(*number)) : std::nullopt;
    }
    const std::optional<int64_t> number = Game::ParseInteger(text);
    return number ? std::optional(static_cast<uint32_t>(*number)) : std::nullopt;
}

PropertySet ReadPropertySet(Game::ByteReader reader, const Game::Budget &budget) {
    const Game::ByteView bytes = Game::ByteReader(reader).Take(reader.Remaining());
    budget.Check(reader.FileName(), bytes.size, Game::Limits::kTextFile);
    return bytes.Has(kBinarySignature) ? ReadBinarySet(reader, budget) : ReadXmlSet(reader, bytes.AsText(), budget);
}

std::vector<RcolLink> ReadKeyTable(Game::ByteReader reader) {
    constexpr uint32_t kSignature = 0xDEADBEEF, kFirstWide = 2;
    if (reader.U32() != kSignature) {
        reader.Fail("this is no table of keys");
    }
    const bool isWide = reader.U32() >= kFirstWide;
    return ReadList(reader, (isWide ? 4 : 3) * sizeof(uint32_t), "keys", [&] {
        RcolLink link;
        link.type = reader.U32();
        link.group = reader.U32();
        link.instance = reader.U32();
        link.instanceHigh = isWide ? reader.U32() : 0;
        return link;
    });
}

} // namespace Assimp::Sims2

#endif
