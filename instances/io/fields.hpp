#pragma once

#include <string_view>
#include <type_traits>
#include <variant>

#include "muster/instances/instance.hpp"
#include "muster/instances/limits.hpp"

namespace muster::io {

inline constexpr std::string_view format_version = "muster/1";
inline constexpr std::string_view notes_key = "notes";

/// The values that a number may take.
struct Range {
    double low = 0;
    double high = limits::magnitude;
};

/// Whether a period may be given as a date or a time of day, and which way that is then rounded.
enum class Dated { no, earliest, latest };

/// One field of one record. The readers, the writers and the validator all work from these, so a new field needs one
/// line in fields.cpp.
struct Field {
    using Member =
        std::variant<std::string*, double*, std::optional<double>*, Period*, std::optional<Period>*, bool*,
                     std::optional<bool>*, NodeKind*, Mode*, Carries*, std::vector<std::string>*, GroupLimits*,
                     std::optional<GroupLimits>*, ByName<PerAssetRecord>*, std::vector<NodeRecord>*,
                     std::vector<ArcRecord>*, std::vector<AssetRecord>*, std::vector<ComponentRecord>*,
                     std::vector<ItemRecord>*, std::vector<PrecedenceRecord>*, std::vector<PeriodRange>*>;

    std::string_view name;
    Member member;
    bool required = false;
    Range range{};
    Dated dated = Dated::no;
};

std::vector<Field> fields_of(Instance& instance);
std::vector<Field> fields_of(NodeRecord& node);
std::vector<Field> fields_of(ArcRecord& arc);
std::vector<Field> fields_of(PerAssetRecord& values);
std::vector<Field> fields_of(AssetRecord& asset);
std::vector<Field> fields_of(ComponentRecord& component);
std::vector<Field> fields_of(ItemRecord& item);
std::vector<Field> fields_of(PrecedenceRecord& precedence);

template <class Type>
concept Record = requires(Type& record) {
    fields_of(record);
};

template <class Type>
concept Keyword = std::is_enum_v<Type>;

/// Whether a user's word is a name but for case, spaces, hyphens and underscores: "Two Way" or "twoWay" for "two_way".
bool spells(std::string_view written, std::string_view name);

std::vector<std::string_view> names_of(const std::vector<Field>& fields);

/// Null if there is no such field.
const Field* find_field(const std::vector<Field>& fields, std::string_view written);

inline const std::string& group_of(const AssetRecord& asset) { return asset.group.empty() ? asset.id : asset.group; }

}  // namespace muster::io
