using System.Text.Json;
using System.Text.Json.Nodes;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reviews.Contracts;

namespace Bondy.Reserving.Reviews.Judgements;

/// <summary>Takes values out of carried assumptions, by their names in JSON.</summary>
internal static class AssumptionClearing
{
    private static readonly string[] MergedByMember = ["paid", "reported", "expected", "origins", "exchange_rates"];

    /// <param name="names">Each a member, such as method, or a member of one, such as paid.tail.</param>
    /// <param name="field">Where the names were given.</param>
    public static T Without<T>(this T carried, IReadOnlyList<string> names, string field)
        where T : SharedAssumptions
    {
        if (names.Count == 0)
        {
            return carried;
        }

        var members = Members(carried);
        foreach (var name in names)
        {
            var path = name.Split('.', 2);
            var owner = path.Length == 1 ? members : members[path[0]] as JsonObject;
            if (owner?.ContainsKey(path[^1]) != true)
            {
                var known = string.Join(", ", (owner ?? members).Select(member => member.Key).DefaultIfEmpty("none"));
                throw InputException.Option(
                    field,
                    $"names {InputException.Quote(name)}, but the choices there are {known}."
                );
            }
        }

        foreach (var path in names.Select(name => name.Split('.', 2)))
        {
            (path.Length == 1 ? members : members[path[0]] as JsonObject)?.Remove(path[^1]);
        }

        return Json.Read<T>(members.ToJsonString());
    }

    /// <summary>Names in clear all that these lack, so that sending them again repeats the review.</summary>
    public static T Clearing<T>(this T given, T carried)
        where T : SharedAssumptions
    {
        var own = Members(given);
        var others = Members(carried);
        List<string> names =
        [
            .. Lacking(own, others),
            .. MergedByMember.SelectMany(name => Lacking(own[name], others[name]).Select(inner => $"{name}.{inner}")),
        ];
        return given with { Clear = names.Count > 0 ? names : null };
    }

    private static IEnumerable<string> Lacking(JsonNode? given, JsonNode? carried) =>
        given is JsonObject own && carried is JsonObject others
            ? others.Where(member => member.Value is not null && own[member.Key] is null).Select(member => member.Key)
            : [];

    private static JsonObject Members<T>(T assumptions) =>
        JsonSerializer.SerializeToNode(assumptions, Json.Options) as JsonObject ?? [];
}
