#ifndef ASSIMP_BUILD_NO_SIMS_IMPORTER

#include "AssetLib/Sims/Sims2/Import/ModelChoice.h"

#include "AssetLib/GameCommon/Core/Text.h"

namespace Assimp::Sims2 {

namespace {

class ModelChooser {
public:
    ModelChooser(Sims::ResourcePool &pool, int level) :
            mPool(pool), mLevel(level), mGraph(pool), mTrees(NodeTreesInOrder(pool)) {}

    void ChooseDefault() {
        for (const NamedEntry &tree : mTrees) {
            if (TryTree(tree)) {
                return;
            }
        }
        if (const Sims::Entry *largest = LargestGeometry()) {
            Take(mGraph.AssembleAlone(*largest));
        } else if (mLevel > 0 && !mPool.OfType(kGmdc.id).empty()) {
            Game::Fail(mPool.Context().path, "no model has the level of detail ", mLevel);
        } else {
            mPool.FailWithoutMesh();
        }
    }

    void ChooseByName(const std::string &pattern) {
        const auto matches = [&](const NamedEntry &named) {
            return Game::MatchesPattern(named.name, pattern) || Game::MatchesPattern(WithoutGroupPrefix(named.name), pattern);
        };
        bool isFound = false;
        for (const NamedEntry &tree : mTrees) {
            isFound |= matches(tree) && (IsChosen(tree) || TryTree(tree));
        }
        if (isFound) {
            return;
        }
        for (const NamedEntry &geometry : NameEntries(mPool, kGmdc, mPool.OfType(kGmdc.id))) {
            isFound |= matches(geometry) && HasLevel(geometry.name, {}) &&
                       (IsChosen(geometry) || Take(mGraph.AssembleAlone(*geometry.entry)));
        }
        if (!isFound) {
            Game::Fail(mPool.Context().path, "no model or part with triangles is named \"", pattern, "\"",
                    mLevel < 0 ? "" : Game::Concat(" and has the level of detail ", mLevel));
        }
    }

    std::vector<Assembly> chosen;

private:
    bool IsChosen(const NamedEntry &named) const { return mChosenNames.count(Game::ToLower(named.name)) != 0; }

    bool HasLevel(std::string_view name, const std::set<uint32_t> &levelsOfShapes) const {
        const auto level = static_cast<uint32_t>(mLevel);
        return mLevel < 0 || LevelInName(name).value_or(levelsOfShapes.count(level) != 0 ? level : 0) == level;
    }

    bool Take(Assembly assembly) {
        if (assembly.placements.empty()) {
            return false;
        }
        mChosenNames.insert(Game::ToLower(assembly.name));
        mNodeCount += assembly.nodes.size() + assembly.placements.size();
        mPool.Context().budget.Check(mPool.Context().path, mNodeCount, Game::Limits::kNodes);
        chosen.push_back(std::move(assembly));
        return true;
    }

    bool TryTree(const NamedEntry &tree) {
        std::optional<Outline> outline = mGraph.OutlineOf(*tree.entry, mLevel);
        return outline && HasLevel(tree.name, outline->levels) && Take(mGraph.Assemble(std::move(*outline)));
    }

    /// An unreadable GMDC is passed over, unless there is no other.
    const Sims::Entry *LargestGeometry() {
        const Sims::Entry *largest = nullptr, *unreadable = nullptr;
        size_t most = 0;
        for (const Sims::Entry *entry : mPool.OfType(kGmdc.id)) {
            const bool isRead = Game::TryOrWarn("the mesh is left out", [&] {
                const Game::File file = mPool.Read(*entry);
                const Geometry geometry = ReadGeometry(file.Reader());
                if (geometry.TriangleCount() > most && HasLevel(geometry.name.text, {})) {
                    most = geometry.TriangleCount();
                    largest = entry;
                }
            });
            unreadable = isRead || unreadable != nullptr ? unreadable : entry;
        }
        return largest != nullptr ? largest : unreadable;
    }

    Sims::ResourcePool &mPool;
    int mLevel;
    Scenegraph mGraph;
    std::vector<NamedEntry> mTrees;
    std::set<std::string> mChosenNames;
    size_t mNodeCount = 0;
};

} // namespace

std::vector<Assembly> ChooseModels(Sims::ResourcePool &pool, const ModelQuery &query) {
    ModelChooser chooser(pool, query.level);
    if (query.patterns.empty()) {
        chooser.ChooseDefault();
    }
    for (const std::string &pattern : query.patterns) {
        chooser.ChooseByName(pattern);
    }
    if (chooser.chosen.empty()) {
        pool.FailWithoutMesh();
    }
    return std::move(chooser.chosen);
}

std::vector<NamedEntry> NodeTreesInOrder(Sims::ResourcePool &pool) {
    std::vector<NamedEntry> trees = NameEntries(pool, kCres, pool.OfType(kCres.id));
    std::stable_sort(trees.begin(), trees.end(), [](const NamedEntry &a, const NamedEntry &b) { return a.name.size() < b.name.size(); });
    return trees;
}

std::optional<uint32_t> LevelInName(std::string_view name) {
    constexpr std::string_view kMark = "lod";
    constexpr size_t kMostDigits = 9;
    const std::string lower = Game::ToLower(name);
    for (size_t place = lower.find(kMark); place != std::string::npos; place = lower.find(kMark, place + 1)) {
        const std::string_view rest = std::string_view(lower).substr(place + kMark.size(), kMostDigits);
        if (const std::optional<int64_t> level = Game::ParseInteger(rest.substr(0, rest.find_first_not_of("0123456789")))) {
            return static_cast<uint32_t>(*level);
        }
    }
    return std::nullopt;
}

} // namespace Assimp::Sims2

#endif
