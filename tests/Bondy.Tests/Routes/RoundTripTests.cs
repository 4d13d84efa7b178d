using System.Text.Json.Nodes;
using Bondy.Api;
using Bondy.Reserving.Options;
using Bondy.Tests.Importing;

namespace Bondy.Tests.Routes;

/// <summary>Every download that holds cells imports to the same cells.</summary>
public class RoundTripTests(TestService service) : IClassFixture<TestService>
{
    private const string Quick = "samples_per_chain=10&max_samples_per_chain=10&seed=1";

    private static readonly string[] WithDraws = ["json", "trib", "csv", "parquet"];
    private static readonly string[] Losses = ["paid_loss", "reported_loss", "incurred_loss"];

    private readonly Caller _api = service.Caller;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_stored_triangle_comes_back_from_every_download(int seed)
    {
        var random = new Random(seed);
        string[] all = [.. Losses];
        random.Shuffle(all);
        var fields = all[..random.Next(1, 4)];
        var triangle = Invented(random, fields);
        var (id, _) = await _api.UploadAsync(triangle);
        await CheckAsync(triangle, fields, format => _api.GetAsync($"triangle/{id}?{format}"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public async Task A_square_comes_back_from_every_answer(int seed)
    {
        var field = Losses[seed % Losses.Length];
        var file = Read.Written(stream => Trib.Write(stream, Invented(new Random(seed), [field])));
        var path = $"square?{Quick}&loss_definition={field.Split('_')[0]}";
        var square = Trib.Read((await _api.PostAsync($"{path}&format=trib", file)).Bytes);
        Assert.Contains(square.Cells, cell => cell.Values[field].HasDraws);
        await CheckAsync(square, [field], format => _api.PostAsync($"{path}&{format}", file));
    }

    [Theory]
    [InlineData("false")]
    [InlineData("true")]
    public async Task A_prediction_comes_back_from_every_download(string squared)
    {
        var (_, name) = await _api.UploadAsync();
        var prediction = await _api.PredictAsync(await _api.FitAsync(name), name);
        var path = $"{prediction}?squared={squared}";

        // Its workbook is a report, which always shows the observed cells too.
        var whole = await _api.TriangleAsync($"{prediction}?squared=true");
        await CheckAsync(
            await _api.TriangleAsync(path),
            ["paid_loss"],
            format => _api.GetAsync($"{path}&{format}"),
            whole
        );
    }

    [Fact]
    public async Task A_saved_answer_can_be_squared_as_it_is()
    {
        var (id, _) = await _api.UploadAsync();
        var saved = await _api.GetAsync($"triangle/{id}");
        var first = await _api.PostAsync($"square?{Quick}&cell_values=mean", saved.Bytes);
        Assert.Equal(312_941, first.Ok().Number("summary", "total", "latest"));

        var cut = $"as_of={first.Json.Text("summary", "valuation_date")}";
        var second = (await _api.PostAsync($"square?{Quick}&{cut}", first.Bytes)).Ok();
        Assert.Equal(312_941, second.Number("summary", "total", "latest"));

        var edited = saved.Json;
        edited["quantiles"] = new JsonArray(0.9);
        (await _api.PostAsync("square", edited.ToJsonString())).Refuses(400, "id");
    }

    [Fact]
    public void A_request_is_not_read_as_a_file_without_its_options() =>
        Make.Refused(
            () => Read.Text(Json.Write(new { triangle_data = Samples.Triangle, model_type = "ChainLadder" })),
            "request"
        );

    private static Triangle Invented(Random random, string[] fields)
    {
        var months = random.GetItems([1, 3, 6, 12], 1)[0];
        var start = new DateOnly(2012, random.GetItems([1, 1, 4, 7], 1)[0], 1);
        var origins = random.Next(4, 8);
        var shortBy = months > 1 && random.Next(4) == 0 ? 1 : 0;
        var last = start.AddMonths((origins * months) - shortBy).AddDays(-1);
        var hasPremium = random.Next(2) == 0;
        var scale = Math.Pow(10, random.Next(1, 8));
        var decimals = random.Next(4);
        string[] lines = ["Auto", "=Été, \"b\"", "2020"];
        return new Triangle([
            .. lines[..random.Next(1, 4)]
                .Select(line => new Slice(
                    new Metadata(Details: Fields.Of(("line", Value.Of(line)))),
                    [.. Enumerable.Range(0, origins).SelectMany(CellsOf)]
                )),
        ]);

        IEnumerable<Cell> CellsOf(int origin)
        {
            var period = Period.OfMonths(start.AddMonths(origin * months), months);
            var premium = Math.Round(scale * (2 + random.NextDouble()));
            for (var age = 1; age <= origins - origin; age++)
            {
                var date = age == origins - origin ? last : period.Start.AddMonths(age * months).AddDays(-1);
                var share = (age + (0.2 * random.NextDouble())) / (age + 2);
                var values = Fields.Of(
                    fields.Select((field, rank) => (field, Value.Of(Math.Round(scale * (share + rank), decimals))))
                );
                yield return new Cell(
                    period,
                    date,
                    hasPremium ? values.With("earned_premium", Value.Of(premium)) : values
                );
            }
        }
    }

    /// <summary>A line for each number, or for each list of draws.</summary>
    private static List<string> Lines(Triangle triangle, Func<string, Value, string?> textOf) =>
        [
            .. triangle
                .Slices.Index()
                .SelectMany(slice =>
                    slice.Item.Cells.SelectMany(cell =>
                        cell.Values.Where(field => textOf(field.Name, field.Value) is not null)
                            .Select(field => $"{slice.Index} {cell} {field.Name} {textOf(field.Name, field.Value)}")
                    )
                )
                .Order(StringComparer.Ordinal),
        ];

    private async Task CheckAsync(
        Triangle expected,
        string[] fields,
        Func<string, Task<Answer>> downloadAsync,
        Triangle? inWorkbook = null
    )
    {
        foreach (var format in WithDraws)
        {
            var back = await ImportAsync(await downloadAsync($"format={format}"));
            Assert.Equal(Lines(expected, Exactly), Lines(back, Exactly));
            Assert.Equal(expected.SliceLabels(), back.SliceLabels());
        }

        foreach (var field in fields)
        {
            var query = $"format=csv&matrix_field={Uri.EscapeDataString(field)}";
            var shown = Lines(expected, (name, value) =>
                name is "earned_premium" || name == field ? Mean(name, value) : null
            );
            Assert.Equal(shown, Lines(await ImportAsync(await downloadAsync(query)), Mean));
        }

        Assert.Equal(
            Lines(inWorkbook ?? expected, Mean),
            Lines(await ImportAsync(await downloadAsync("format=xlsx")), Mean)
        );

        static string Exactly(string name, Value value) => $"{value} {string.Join(' ', value.Draws.ToArray())}";

        // A workbook keeps 15 digits.
        static string Mean(string name, Value value) => $"{value.Mean:G12}";
    }

    private async Task<Triangle> ImportAsync(Answer download)
    {
        Assert.True(download.Message.IsSuccessStatusCode, download.Text);
        var imported = await _api.PostAsync($"triangle/import?name={Caller.FreshName()}", download.Bytes);
        return await _api.TriangleAsync($"triangle/{imported.Ok().Text("id")}");
    }
}
