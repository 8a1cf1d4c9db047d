#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims3/Import/MorphSource.h"

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Maths.h"
#include "AssetLib/GameCommon/Core/Text.h"
#include "AssetLib/GameCommon/Import/GameImporter.h"
#include "AssetLib/Sims/Sims3/Format/PartFiles.h"

#include <assimp/GameFormats/Sims3.h>

#include <numeric>
#include <set>
#include <utility>

namespace Assimp::Sims3 {

namespace {

bool IsUsableDelta(const Float3 &delta) {
    return std::all_of(delta.begin(), delta.end(), [](float length) { return std::abs(length) < Game::kLargestUsable / 2; });
}

/// In `shape`, # stands for a hexadecimal digit.
bool HasShape(std::string_view text, std::string_view shape) {
    const auto fits = [](char wanted, char c) {
        return wanted == '#' ? (c >= '0' && c <= '9') || (c >= 'a' && c <= 'f') : c == wanted;
    };
    const std::string lower = Game::ToLower(text);
    return std::equal(shape.begin(), shape.end(), lower.begin(), lower.end(), fits);
}

/// What follows "BASE_" in the name of a file; empty if it does not start so.
std::string_view NameAfter(std::string_view base, std::string_view file) {
    for (const std::string_view name : { PlainName(file), Game::StemOf(file) }) {
        if (name.size() > base.size() && name[base.size()] == '_' && Game::StartsWithIgnoreCase(name, base)) {
            return name.substr(base.size() + 1);
        }
        // A key without a name after it is the whole plain name of a base.
        if (!HasShape(base.substr(0, 3), "s#_")) {
            break;
        }
    }
    return {};
}

/// Where a folder cannot be listed, the game's own morphs are tried, in each way that tools name them.
std::vector<std::string> NeighbourNames(Game::ImportContext &context) {
    const std::string_view folder = Game::FolderOf(context.path), stem = Game::StemOf(context.path);
    std::vector<std::string> names = context.files.FileNames(folder);
    if (!names.empty()) {
        return names;
    }
    constexpr std::string_view kTypeAndGroup = "s#_########_########_";
    const std::string_view ownExtension = std::string_view(context.path).substr(Game::WithoutExtension(context.path).size());
    for (const char *morph : kBodyMorphs) {
        // A mesh's instance is the hash of its name.
        const std::string plain = Game::Concat(PlainName(context.path), "_", morph), instance = Game::Hex(Hash32(plain), 16);
        std::vector<std::string> stems{ plain, Game::Concat(plain, "_0x", instance) };
        if (const std::string_view start = stem.substr(0, kTypeAndGroup.size()); HasShape(start, kTypeAndGroup)) {
            stems.push_back(Game::Concat(start, instance, "_", plain, "%%+GEOM"));
        }
        std::optional<std::string> path;
        for (const std::string &candidate : stems) {
            for (const std::string_view extension : { ownExtension, std::string_view(".simgeom"), std::string_view(".geom") }) {
                path = path ? path : context.files.Find(folder, Game::Concat(candidate, extension));
            }
        }
        if (path) {
            names.emplace_back(Game::NameOf(*path));
        }
    }
    return names;
}

/// Whether `name` is one of `meshes`, an underscore and more. All are in lower case.
bool BelongsToAny(std::string_view name, const std::set<std::string, std::less<>> &meshes) {
    for (size_t end = name.find('_'); end != std::string_view::npos; end = name.find('_', end + 1)) {
        if (meshes.count(name.substr(0, end)) != 0) {
            return true;
        }
    }
    return false;
}

MorphSource ReadListedMorph(Game::ImportContext &context, const std::string &item) {
    const size_t equals = item.find('=');
    const bool isNamed = equals != std::string::npos && !context.files.IsFile(item);
    const std::string listed(Game::Trim(isNamed ? std::string_view(item).substr(equals + 1) : item));
    const std::string path = context.files.FindUsersFile(listed);
    const std::string_view rest = NameAfter(PlainName(context.path), path), ownName = rest.empty() ? PlainName(path) : rest;
    MorphSource morph(std::string(isNamed ? Game::Trim(std::string_view(item).substr(0, equals)) : ownName));
    const Game::File file = context.files.Read(path);
    morph.path = path;
    morph.Add(ReadGeom(file.Reader()), path, context.budget);
    return morph;
}

} // namespace

void MorphSource::Add(const Geom &morph, std::string_view file, Game::Budget &budget) {
    if (!morph.IsMorph()) {
        Game::Fail(file, "this GEOM is a mesh, not a morph");
    }
    budget.Spend(file, morph.vertexCount, 2 * sizeof(Delta), "morph deltas");
    const Column positions = morph.Find(Usage::Position), normals = morph.Find(Usage::Normal);
    std::vector<Delta> deltas(morph.vertexCount);
    for (size_t v = 0; v < deltas.size(); ++v) {
        deltas[v] = { positions.At<Float3>(v), normals.At<Float3>(v) };
        if (!IsUsableDelta(deltas[v].position)) {
            Game::Fail<DamagedFileError>(file, "the delta of vertex ", v, " is not made of finite numbers of a usable size");
        }
    }
    Insert(morph.Ids(), std::move(deltas));
}

void MorphSource::Add(DeltaRange range) {
    std::vector<uint32_t> ids(range.deltas.size());
    std::iota(ids.begin(), ids.end(), range.firstId);
    Insert(std::move(ids), std::move(range.deltas));
}

void MorphSource::Insert(std::vector<uint32_t> &&ids, std::vector<Delta> &&deltas) {
    const auto [place, isNew] = mBySequence.try_emplace(std::move(ids), std::move(deltas));
    for (size_t i = 0; isNew && i < place->first.size(); ++i) {
        mById.push_back({ place->first[i], &place->second[i] });
    }
    mIsSorted = false;
}

std::vector<Delta> MorphSource::DeltasFor(const Geom &base) {
    const std::vector<uint32_t> ids = base.Ids();
    if (const auto same = mBySequence.find(ids); same != mBySequence.end()) {
        return same->second;
    }
    const auto byId = [](const DeltaOfId &a, const DeltaOfId &b) { return a.id < b.id; };
    if (!std::exchange(mIsSorted, true) && !std::is_sorted(mById.begin(), mById.end(), byId)) {
        std::stable_sort(mById.begin(), mById.end(), byId);
    }
    std::vector<Delta> deltas(ids.size());
    const size_t lowest = mById.empty() ? 0 : mById.front().id;
    std::transform(ids.begin(), ids.end(), deltas.begin(), [&](uint32_t id) {
        // IDs mostly follow each other without a gap, which tells an ID's place.
        const size_t guess = id - lowest;
        const bool isRight = guess < mById.size() && mById[guess].id == id && (guess == 0 || mById[guess - 1].id != id);
        const auto first = isRight ? mById.begin() + static_cast<std::ptrdiff_t>(guess) :
                                     std::lower_bound(mById.begin(), mById.end(), DeltaOfId{ id, nullptr }, byId);
        return first != mById.end() && first->id == id ? *first->delta : Delta();
    });
    return deltas;
}

std::string_view PlainName(std::string_view path) {
    constexpr std::string_view kKeyStart = "s#_########_########_################_", kKeyEnd = "_0x################";
    std::string_view name = Game::StemOf(path);
    name = name.substr(0, name.rfind("%%+"));
    if (name.size() > kKeyStart.size() && HasShape(name.substr(0, kKeyStart.size()), kKeyStart)) {
        name.remove_prefix(kKeyStart.size());
    }
    if (name.size() > kKeyEnd.size() && HasShape(name.substr(name.size() - kKeyEnd.size()), kKeyEnd)) {
        name.remove_suffix(kKeyEnd.size());
    }
    return name;
}

std::vector<MorphSource> ReadNeighbourMorphs(Game::ImportContext &context) {
    // In this order a mesh comes before the morphs that are its own and not the opened file's.
    std::map<std::string, std::pair<std::string, std::string>> candidates;
    const std::string_view base = PlainName(context.path);
    for (const std::string &file : NeighbourNames(context)) {
        if (const std::string_view name = NameAfter(base, file); !name.empty()) {
            candidates.try_emplace(Game::Concat(Game::ToLower(name), " ", file), name, Game::JoinPath(Game::FolderOf(context.path), file));
        }
    }
    std::set<std::string, std::less<>> meshes;
    std::vector<MorphSource> morphs;
    for (const auto &entry : candidates) {
        const std::string &name = entry.second.first, &path = entry.second.second;
        if (BelongsToAny(Game::ToLower(name), meshes) ||
                !FindChunk(Game::ReadStart(context.files.IO(), path, Game::GameImporter::kStartSize), "GEOM")) {
            continue;
        }
        context.report.Try(Game::kMorphDropped, name, "the morph is left out", [&] {
            const Game::File file = context.files.Read(path);
            const Geom geom = ReadGeom(file.Reader());
            if (geom.IsMorph()) {
                MorphSource morph(name);
                morph.path = path;
                morph.isNeighbour = true;
                morph.Add(geom, path, context.budget);
                morphs.push_back(std::move(morph));
            } else {
                meshes.insert(Game::ToLower(name));
            }
        });
    }
    return morphs;
}

std::vector<MorphSource> ReadLooseMorphs(Game::ImportContext &context, const Geom &base) {
    const std::vector<std::string> listed = context.ListProperty(AI_CONFIG_IMPORT_SIMS3_MORPHS);
    std::vector<MorphSource> morphs;
    if (base.Count(Usage::Id) == 0) {
        if (!listed.empty()) {
            context.Warn(Game::kMorphDropped, "", "the mesh has no vertex IDs, so it takes no morphs");
        }
        return morphs;
    }
    morphs = ReadNeighbourMorphs(context);
    for (const std::string &item : listed) {
        MorphSource morph = ReadListedMorph(context, item);
        const auto hasName = [&](const MorphSource &other) { return other.name == morph.name; };
        morphs.erase(std::remove_if(morphs.begin(), morphs.end(), hasName), morphs.end());
        morphs.push_back(std::move(morph));
    }
    return morphs;
}

} // namespace Assimp::Sims3

#endif
