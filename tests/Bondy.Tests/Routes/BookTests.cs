using System.Text.Json.Nodes;
using Bondy.Api;
using Bondy.Reserving.Options;
using Bondy.Reserving.Squares;
using ClosedXML.Excel;

namespace Bondy.Tests.Routes;

/// <summary>Several slices in one request.</summary>
public sealed class BookTests(TestService service) : IClassFixture<TestService>
{
    private const string Options = "seed=3&line_of_business=ALL&cell_values=none";

    private static readonly string TwoLines = Files.Sample("two-lines.csv");

    private readonly Caller _api = service.Caller;

    [Fact]
    public async Task The_api_and_the_command_give_each_line_the_same_reserve()
    {
        var file = File.ReadAllBytes(TwoLines);
        var book = (await _api.PostAsync($"square?{Options}", file)).Ok();
        var run = await Command.RunAsync(["square", TwoLines, "--json", "--seed", "3", "--line-of-business", "ALL"]);
        var printed = JsonNode.Parse(run.Ok()) ?? new JsonArray();

        var sum = 0.0;
        for (var line = 0; line < 2; line++)
        {
            var slice = book.At("summary", "slices", line);
            var alone = printed.At(line, "result");
            Assert.Equal(alone.At("summary", "total").ToJsonString(), slice.At("total").ToJsonString());
            Assert.Equal(alone.Text("fit", "parameters"), book.Text("fits", line, "parameters"));

            sum += slice.Number("total", "reserve", "mean");
        }

        Assert.Equal(sum, book.Number("summary", "total", "reserve", "mean"), 1e-9 * sum);
        Assert.Equal(book.Text("fits", 0), book.Text("fit"));
    }

    [Fact]
    public async Task Pooled_slices_share_the_fit_that_a_stored_model_has()
    {
        var file = File.ReadAllBytes(TwoLines);
        var (_, name) = await _api.UploadAsync(TriangleFile.Read(file).Triangle);
        var stored = (await _api.GetAsync(await _api.FitAsync(name))).Ok();

        var pooled = (
            await _api.PostAsync($"square?pool=true&model_config={Uri.EscapeDataString(Caller.Few)}", file)
        ).Ok();

        Assert.Equal(stored.Text("fit", "parameters"), Assert.Single(pooled.At("fits").AsArray())?.Text("parameters"));
    }

    [Fact]
    public async Task A_slice_that_cannot_be_fitted_is_named_and_the_advice_works()
    {
        var young = Samples.Triangle.Where(cell => cell.Lag == 0);
        var book = new Triangle(In("USD", Samples.Triangle), In("JPY", young));

        (await SquareAsync("", book, pool: false)).Refuses(400, "no_usable_step", "currency=JPY", "pool");
        (await SquareAsync("", book, pool: true)).Ok();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Each_currency_has_its_own_total(bool pool)
    {
        var book = new Triangle(In("USD", Samples.Triangle), In("JPY", Samples.Triangle));

        var answer = (await SquareAsync("", book, pool)).Ok();
        Assert.Single(answer.At("notices").AsArray(), notice => notice?.Text("code") == "mixed_currencies");
        Assert.Single(answer.At("summary", "notices").AsArray(), notice => notice?.Text("code") == "mixed_currencies");

        var rows = (await SquareAsync("?format=csv&table=reserves", book, pool)).Text.Trim().Split('\n');
        Assert.StartsWith("Origin,Latest,Ultimate,Reserve,SD,", rows[0].TrimStart('\uFEFF'), StringComparison.Ordinal);
        Assert.StartsWith("Total in USD,312941,", rows[^2], StringComparison.Ordinal);
        Assert.StartsWith("Total in JPY,312941,", rows[^1], StringComparison.Ordinal);
        Assert.Contains("Total in JPY", (await SquareAsync("?format=html", book, pool)).Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_workbook_has_the_factors_of_every_slice()
    {
        var book = new Triangle(In("USD", Samples.Triangle), In("JPY", Samples.Triangle));

        using var workbook = new XLWorkbook(
            new MemoryStream((await SquareAsync("?format=xlsx", book, pool: false)).Bytes)
        );

        var labels = workbook.Worksheet("Factors").Column(1).CellsUsed().Select(cell => cell.GetString());
        Assert.Equal(["Slice", "currency=USD", "currency=JPY"], labels.Distinct());
        var currencies = workbook.Worksheet("Payments").Column(1).CellsUsed().Select(cell => cell.GetString());
        Assert.Equal(["Currency", "USD", "JPY"], currencies.Distinct().Take(3));
    }

    [Fact]
    public async Task Each_slice_gets_its_own_target_cells()
    {
        var early = Samples.Triangle.Where(cell => cell.EvaluationDate.Year <= 2021);
        var next = Samples.Triangle.Where(cell => cell.EvaluationDate.Year == 2022 && cell.Lag > 0);
        var (_, target) = await _api.UploadAsync(new Triangle(In("JPY", next)));
        var request = new
        {
            triangle_data = new Triangle(In("USD", early), In("JPY", early)),
            model_config = JsonNode.Parse(Caller.Few),
            predict_config = new { target_triangle = target },
        };

        var squared = Json.Read<Triangle>(
            (await _api.PostAsync("square", request)).Ok().At("triangle_data").ToJsonString()
        );

        var observed = early.Cells.Count();
        Assert.Equal([observed, observed + next.Cells.Count()], squared.Slices.Select(slice => slice.Cells.Count));
    }

    [Fact]
    public async Task A_cell_that_only_one_slice_has_can_be_excluded()
    {
        var early = Samples.Triangle.Where(cell => cell.EvaluationDate.Year <= 2021);
        var book = new Triangle(In("USD", early), In("JPY", Samples.Triangle));
        var excluded = new { period_start = "2021-01-01", evaluation_date = "2022-12-31" };
        var config = new { exclude = new[] { excluded }, seed = 1 };

        var answer = await _api.PostAsync(
            "square",
            new
            {
                triangle_data = book,
                model_config = config,
                cell_values = "none",
            }
        );

        var notice = Assert.Single(answer.Ok().At("notices").AsArray(), one => one?.Text("code") == "excluded");
        Assert.Equal(1, notice?.Number("cells", 0, "slice"));
        var own = Assert.Single(answer.Ok().At("fits", 1, "notices").AsArray(), one => one?.Text("code") == "excluded");
        Assert.Equal(1, own?.Number("cells", 0, "slice"));
    }

    [Fact]
    public void Slices_with_unequal_draws_add_up_to_the_sum_of_their_means()
    {
        SquaredPart[] parts = [PartWith(0, [110, 130]), PartWith(1, [101, 102, 106])];

        var summary = BookTotals.Of(parts, [0.5], CancellationToken.None).Summary;

        Assert.Equal(20 + 3, summary.Total.Reserve.Mean, 1e-9);
        Assert.Equal([0, 1], summary.Origins.Select(origin => origin.Slice));
    }

    private static SquaredPart PartWith(int position, double[] ultimates)
    {
        var date = new DateOnly(2020, 12, 31);
        var origin = new OriginDraws(0, "", Period.Year(2020), null, date, 100, date, ultimates, ultimates);
        var reserves = new ReserveDraws("paid_loss", date, ultimates.Length, [origin], [], []);
        var fit = new FitReport
        {
            ModelType = "ManualATA",
            LossDefinition = LossDefinition.Paid,
            RecencyDecay = 1,
            Seed = 1,
            StepsFitted = 0,
        };
        var none = new Triangle();
        var square = new Square(fit, new Prediction(none, none, reserves), ReserveSummary.Of(reserves));
        return new SquaredPart(new BookPart($"line={position}", none, [position]), square);
    }

    private static Slice In(string currency, Triangle triangle) =>
        new(new Metadata(Fields.Of(("currency", Value.Of(currency)))), [.. triangle.Cells]);

    private Task<Answer> SquareAsync(string query, Triangle book, bool pool) =>
        _api.PostAsync(
            "square" + query,
            new
            {
                triangle_data = book,
                model_config = JsonNode.Parse(Caller.Few),
                pool,
            }
        );
}
