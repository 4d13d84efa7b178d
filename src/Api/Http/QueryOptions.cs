using Bondy.Reserving.Options;
using Microsoft.Extensions.Primitives;

namespace Bondy.Api;

internal static class QueryOptions
{
    public static FlatOptions Of(HttpRequest request) => new(Pairs(request.Query));

    public static IEnumerable<KeyValuePair<string, string>> Pairs(
        IEnumerable<KeyValuePair<string, StringValues>> query
    ) => query.SelectMany(field => field.Value.Select(value => KeyValuePair.Create(field.Key, value ?? "")));
}
