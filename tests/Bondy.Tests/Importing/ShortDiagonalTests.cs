using System.Globalization;

namespace Bondy.Tests.Importing;

/// <summary>Files that are valued inside a year.</summary>
public class ShortDiagonalTests
{
    private static readonly DateOnly Valuation = new(2026, 3, 31);
    private static readonly Import March = Read.File(Files.Sample("paid-and-reported-march.csv"));
    private static readonly string Paid = Read.Text(Matrix(cell => cell.EvaluationDate.Iso())).Triangle.Brief();

    public static TheoryData<int, int> Grains =>
        new()
        {
            { 12, 12 },
            { 12, 3 },
            { 6, 6 },
            { 3, 3 },
            { 3, 12 },
            { 1, 1 },
        };

    [Fact]
    public void The_march_sample_is_the_year_ends_with_one_more_diagonal()
    {
        Assert.Empty(March.Notices);
        Assert.Equal(Reviews.Sample.Brief(), March.Triangle.Where(cell => cell.EvaluationDate < Valuation).Brief());
        Assert.Equal(11, March.Triangle.Cells.Count(cell => cell.EvaluationDate == Valuation));
        Assert.EndsWith("2025@2026-03-31=13347 2026@2026-03-31=512", Paid, StringComparison.Ordinal);
    }

    [Fact]
    public void True_ages_need_no_option() => Assert.Equal(Paid, Read.Text(Matrix(Age)).Triangle.Brief());

    [Theory]
    [InlineData("2026Q1")]
    [InlineData("Mar-26")]
    [InlineData("31/03/2026")]
    [InlineData("Q1 2026 YTD")]
    [InlineData("YTD Mar 2026")]
    [InlineData("2026 YTD", "last_diagonal=2026-03-31")]
    [InlineData("2026", "last_diagonal=2026-03-31")]
    public void Years_may_be_followed_by_a_part_of_one(string heading, string options = "") =>
        Assert.Equal(Paid, Read.Text(YearsThen(heading), options).Triangle.Brief());

    [Fact]
    public void A_year_to_date_needs_its_date() =>
        Make.Refused(() => Read.Text(YearsThen("2026 YTD")), "last_diagonal");

    [Fact]
    public void Under_full_ages_a_title_gives_the_date()
    {
        var import = Read.Text($"As at 31 March 2026¶{Matrix(FullAge)}");

        Assert.Equal(Paid, import.Triangle.Brief());
        Assert.Equal(["title_date_differs"], import.Notices.Codes());
    }

    [Fact]
    public void A_title_does_not_shorten_a_diagonal_that_holds_a_whole_year()
    {
        var fiscal = Read.Text($"As at 30 June 2025¶{File.ReadAllText(Files.Sample("auto.csv"))}");

        Assert.Equal(new DateOnly(2025, 12, 31), fiscal.Reading.LastEvaluation);
        Assert.Equal(["title_date_differs"], fiscal.Notices.Codes());
    }

    [Fact]
    public void With_no_date_anywhere_the_amounts_raise_a_doubt() =>
        Assert.All([Matrix(FullAge), YearsThen("2026")], text =>
            Assert.Contains("last_diagonal_looks_short", Read.Text(text).Notices.Codes())
        );

    [Theory]
    [MemberData(nameof(Grains))]
    public void A_listings_last_diagonal_is_its_own_end_and_holds_its_totals(int originMonths, int stepMonths)
    {
        var random = new Random(originMonths + stepMonths);
        var grain = $"origin_months={originMonths}&step_months={stepMonths}";
        for (var month = 1; month <= 12; month++)
        {
            var end = new DateOnly(2024, month, 1).MonthEnd();
            var listing = new InventedListing(end, random);
            Import[] imports =
            [
                Read.Text(listing.Transactions, $"basis=incremental&{grain}"),
                Read.Text(listing.Transactions, $"basis=incremental&{grain}&fiscal_year_start=7"),
                Read.Text(listing.Snapshots, $"basis=cumulative&{grain}"),
            ];

            Assert.All(imports, import =>
            {
                var latest = import.Triangle.Cells.GroupBy(cell => cell.Period, (_, cells) => cells.Last()).ToList();
                Assert.All(latest, cell => Assert.Equal(end, cell.EvaluationDate));
                Assert.Equal(listing.Paid, latest.Sum(cell => cell.Paid()));
                Assert.Equal(listing.Paid + listing.Case, latest.Sum(cell => cell.Values["reported_loss"].Mean));
            });
        }
    }

    private static string Age(Cell cell) => (cell.Lag + 12).ToString(CultureInfo.InvariantCulture);

    private static string FullAge(Cell cell) => $"{12 * (cell.EvaluationDate.Year - cell.Period.Start.Year + 1)}";

    private static string YearsThen(string last) =>
        Matrix(cell => cell.EvaluationDate == Valuation ? last : $"{cell.EvaluationDate.Year}");

    /// <summary>The sample's paid losses, under the heading that each cell is given.</summary>
    private static string Matrix(Func<Cell, string> heading)
    {
        var cells = March.Triangle.Cells.ToList();
        var inOrder = cells.OrderBy(cell => heading(cell).Length <= 3 ? cell.Lag : cell.EvaluationDate.DayNumber);
        var headings = inOrder.Select(heading).Distinct().ToList();
        var rows = cells.GroupBy(
            cell => cell.Period,
            (period, own) =>
            {
                var amounts = own.ToDictionary(heading, cell => $"{cell.Paid()}");
                return $"{period},{string.Join(',', headings.Select(amounts.GetValueOrDefault))}";
            }
        );
        return string.Join('¶', rows.Prepend($"Accident year,{string.Join(',', headings)}"));
    }

    /// <summary>A claim for each of the last 30 months, with a payment and a new reserve every month since.</summary>
    private sealed class InventedListing
    {
        public InventedListing(DateOnly end, Random random)
        {
            for (var claim = 0; claim < 30; claim++)
            {
                var loss = end.AddDays(1).AddMonths(-1 - claim);
                var paid = 0;
                var reserve = 0;
                for (var month = loss; month < end; month = month.AddMonths(1))
                {
                    var payment = random.Next(-20, 200);
                    paid += payment;
                    reserve = random.Next(500);
                    Transactions +=
                        $"¶C{claim},{loss.Iso()},{month.AddDays(random.Next(28)).Iso()},{payment},{reserve}";
                    Snapshots += $"¶C{claim},{loss.Iso()},{month.MonthEnd().Iso()},{paid},{reserve}";
                }

                Paid += paid;
                Case += reserve;
            }
        }

        public string Transactions { get; } = "Claim,Loss date,Transaction date,Paid,Case reserve";

        public string Snapshots { get; } = "Claim,Loss date,Valuation date,Paid,Case reserve";

        public int Paid { get; }

        public int Case { get; }
    }
}
