using System.Text.Json;
using Bondy.Reserving.Options;

namespace Bondy.Tests;

/// <summary>Small triangles and options, written briefly.</summary>
internal static class Make
{
    public static AutofitOverride Few { get; } =
        new()
        {
            SamplesPerChain = 100,
            MaxSamplesPerChain = 100,
            MaxAdaptDelta = 0.8,
        };

    public static ModelConfig Quick { get; } = new() { Seed = 1, AutofitOverride = Few };

    /// <summary>Accident years from 2001, valued at year ends. NaN leaves a cell out.</summary>
    public static Triangle Annual(double? premium, params double[][] rows) =>
        Of(
            rows.SelectMany(
                (row, origin) =>
                    row.Index()
                        .Where(loss => !double.IsNaN(loss.Item))
                        .Select(loss =>
                            Cell(
                                Period.Year(2001 + origin),
                                new DateOnly(2001 + origin + loss.Index, 12, 31),
                                loss.Item,
                                premium
                            )
                        )
            )
        );

    public static Triangle Of(IEnumerable<Cell> cells) => new(new Slice(Metadata.None, [.. cells]));

    public static Cell Cell(Period period, DateOnly date, double loss, double? premium = null) =>
        new(
            period,
            date,
            premium is { } earned
                ? Fields.Of(("paid_loss", Value.Of(loss)), ("earned_premium", Value.Of(earned)))
                : Fields.Of(("paid_loss", Value.Of(loss)))
        );

    public static T Options<T>(string json) => OptionBinder.Bind<T>(JsonElement.Parse(json));

    public static double[] Draws(this Cell cell, string field = "paid_loss") => cell.Values[field].Draws.ToArray();

    public static double Paid(this Cell cell) => cell.Values["paid_loss"].Mean ?? double.NaN;

    public static string[] Codes(this IEnumerable<Notice> notices) => [.. notices.Select(notice => notice.Code)];

    public static InputException Refused(Func<object?> action, params string[] naming)
    {
        var refusal = Assert.Throws<InputException>(action);
        Assert.All(naming, word => Assert.Contains(word, refusal.Message, StringComparison.Ordinal));
        return refusal;
    }
}
