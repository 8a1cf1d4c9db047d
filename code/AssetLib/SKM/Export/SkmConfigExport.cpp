#if !defined(ASSIMP_BUILD_NO_SKM_IMPORTER) && !defined(ASSIMP_BUILD_NO_EXPORT) && !defined(ASSIMP_BUILD_NO_SKM_EXPORTER)

#include "AssetLib/SKM/Export/SkmConfigExport.h"

#include "AssetLib/GameCommon/Core/Files.h"
#include "AssetLib/GameCommon/Core/Text.h"

#include <algorithm>

namespace Assimp::SKM {

namespace {

constexpr Game::WarningKind kConfigKept{ "skm-config-kept", Game::Severity::Loss, "delete it to have it written" };
constexpr Game::WarningKind kRowRemoved{ "skm-row-removed", Game::Severity::Note, "Warsow knows a player's clips by their rows' order" };

bool PlaysTheSame(const ClipRange &a, const ClipRange &b) {
    return a.first == b.first && a.last == b.last && a.looping == b.looping && a.rate == b.rate;
}

bool IsSameTag(const TagMask &a, const TagMask &b) {
    return a.bone == b.bone && a.tag == b.tag && a.offset == b.offset && a.angles == b.angles;
}

/// The one of `items` that stands on a line of the template's file, or null.
template <class Item>
const Item *OnLine(const std::vector<Item> &items, unsigned line) {
    const auto found = std::find_if(items.begin(), items.end(), [&](const Item &item) { return item.line == line; });
    return found != items.end() ? &*found : nullptr;
}

void UpdateRows(Game::ExportContext &context, ConfigEditor &editor, const FrameStrip &strip, const SkmTemplate &old) {
    const size_t oldFrames = old.Poses().frames.size(), added = strip.frameCount - std::min(strip.frameCount, oldFrames);
    for (const ClipRange &row : editor.Stated().clips) {
        const ClipRange *before = OnLine(old.Cut().config.clips, row.line), *now = OnLine(strip.clips, row.line);
        // A row that reaches past the old strip must not come to show the frames that were added.
        const bool meetsNewFrames = added > 0 && row.last >= oldFrames;
        if (before != nullptr && now == nullptr) {
            editor.RemoveLine(row.line);
            context.Warn(kRowRemoved, row.name, "the row of clip \"", row.name, "\" is removed from ", kAnimationConfigName);
        } else if (before != nullptr && (meetsNewFrames || !PlaysTheSame(*before, *now))) {
            ClipRange changed = *now;
            changed.rate = now->rate == before->rate ? row.rate : now->rate;
            editor.SetRow(changed);
        } else if (meetsNewFrames) {
            ClipRange kept = row;
            kept.first += row.first < oldFrames ? 0 : added;
            kept.last = row.first < oldFrames ? oldFrames - 1 : row.last + added;
            editor.SetRow(kept);
        }
    }
}

/// Clips that no row cut need none as long as they are where they were, or their frames' names tell them.
std::vector<ClipRange> ClipsThatNeedRows(const Game::Model &model, const FrameStrip &strip, const SkmTemplate &old) {
    std::vector<ClipRange> changed;
    for (size_t i = 0; i < strip.clips.size(); ++i) {
        const int original = model.clips[i].original;
        if (strip.clips[i].line == 0 && (original < 0 || !PlaysTheSame(strip.clips[i], old.Cut().config.clips[original]))) {
            changed.push_back(strip.clips[i]);
        }
    }
    if (old.Cut().hasRows) {
        return changed;
    }
    // The first row ends the cutting by names, so all clips get one or none does.
    const bool isAsBefore = changed.empty() && strip.clips.size() == old.model.clips.size();
    return isAsBefore || strip.namesTellClips ? std::vector<ClipRange>() : strip.clips;
}

void UpdateTags(ConfigEditor &editor, const std::vector<TagMask> &tags, const SkmTemplate &old) {
    for (const TagMask &before : old.Cut().config.tags) {
        if (const TagMask *now = OnLine(tags, before.line); now == nullptr) {
            editor.RemoveLine(before.line);
        } else if (!IsSameTag(before, *now)) {
            editor.SetTag(*now);
        }
    }
}

/// Whether a file that is there cuts the same clips and has the model's tags.
bool Serves(const AnimationConfig &present, const AnimationConfig &wanted) {
    const auto isPresent = [&](const TagMask &tag) {
        return std::any_of(present.tags.begin(), present.tags.end(), [&](const TagMask &other) { return IsSameTag(tag, other); });
    };
    return std::equal(present.clips.begin(), present.clips.end(), wanted.clips.begin(), wanted.clips.end(), PlaysTheSame) &&
           std::all_of(wanted.tags.begin(), wanted.tags.end(), isPresent);
}

} // namespace

void AddAnimationConfig(Game::ExportContext &context, const Game::Model &model, const SkpBoneTable &table, const FrameStrip &strip,
        const SkmTemplate *old) {
    const bool hasOldFile = old != nullptr && old->Config();
    ConfigEditor editor(hasOldFile ? *old->Config() : Game::Bytes(), NameEncodingOf(model));
    if (hasOldFile) {
        UpdateRows(context, editor, strip, *old);
        UpdateTags(editor, table.tags, *old);
    }
    for (const TagMask &tag : table.tags) {
        if (tag.line == 0) {
            editor.AddTag(tag);
        }
    }
    editor.AddRows(old != nullptr ? ClipsThatNeedRows(model, strip, *old) : strip.clips);
    Game::Bytes bytes = editor.Write();

    Game::FileFinder files(context.io, context.budget, context.path);
    const std::optional<std::string> path = files.FindBeside(context.path, kAnimationConfigName);
    if (!path) {
        if (hasOldFile || !bytes.empty()) {
            context.output.Add(Game::JoinPath(Game::FolderOf(context.path), kAnimationConfigName), std::move(bytes));
        }
        return;
    }
    const Game::Bytes present = Game::EncodeText(files.ReadText(*path), Game::TextEncoding::Utf8);
    if (hasOldFile && files.ReadCopy(*path) == *old->Config()) {
        context.output.Add(*path, std::move(bytes));
    } else if (!(bytes.empty() && strip.clips.empty()) && !Serves(ConfigEditor(present).Stated(), ConfigEditor(bytes).Stated())) {
        std::vector<std::string> rows;
        for (const ClipRange &clip : strip.clips) {
            rows.push_back(Game::Concat(clip.first, " ", clip.last, " ", clip.looping, " ", clip.rate, " // ", clip.name));
        }
        context.report.Warn(kConfigKept, *path, "", "this file speaks for its whole folder, so it is kept; the model has ",
                table.tags.size(), " tags, and its own rows would be: ", Game::Join(rows, "; "));
    }
}

} // namespace Assimp::SKM

#endif
