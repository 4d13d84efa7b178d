using System.Text;
using Bondy.Models.Data;
using Bondy.Reserving.Importing;

namespace Bondy.Tests;

/// <summary>Claim counts and the plan, from files to what the models are given.</summary>
public sealed class CountTests
{
    private const string Listing = """
        Claim id,Loss date,Transaction date,Paid,Case reserve,Status
        A,2020-02-03,2020-03-05,10,90,Closed
        B,2020-07-19,2020-08-21,0,50,Open
        B,2020-07-19,2020-11-02,45,0,Open
        A,2020-02-03,2021-04-11,95,0,Closed
        C,2020-12-24,2021-01-13,0,30,Open
        B,2020-07-19,2021-06-17,5,20,Open
        D,2021-05-08,2021-12-09,7,0,Closed
        """;

    private static readonly ImportOptions Transactions = new() { Basis = Basis.Incremental, OriginMonths = 12 };

    [Theory]
    [InlineData("Paid,reported_count,closed_count", "40,30")]
    [InlineData("Paid,Reported Claim Counts,Closed Claim Counts", "40,30")]
    [InlineData("Paid,# Reported,# Closed", "40,30")]
    [InlineData("Paid,No. of claims,Open claims", "40,10")]
    [InlineData("Paid,Number settled,Outstanding count", "30,10")]
    [InlineData("paid_loss,reported_claims,open_claims", "40,10")]
    [InlineData("Paid,Incurred,Reported,Closed", "900,40,30")]
    public void Usual_headings_give_counts_and_no_reported_loss(string headings, string values)
    {
        var book = Parse($"Accident year,Age,{headings}\n2020,12,500,{values}\n2021,12,600,{values}");

        Assert.Equal(new Counts(40, 30), Latest(book)[0]);
        Assert.DoesNotContain("reported_loss", book.FieldNames());
    }

    [Fact]
    public void Reported_claims_beside_paid_claims_are_losses()
    {
        var book = Parse("AY,Age,Paid claims,Reported claims,Closed claim counts\n2020,12,5,9,3\n2021,12,6,8,2");

        Assert.Equal(["paid_loss", "reported_loss", "closed_claim_counts"], book.FieldNames());
    }

    [Theory]
    [InlineData("AY,Age,Paid,Plan loss ratio\n2020,12,5,65%\n2020,24,8,\n2021,12,6,70%")]
    [InlineData("AY,Age,Paid,ELR\n2020,12,5,0.6\n2020,24,8,0.65\n2021,12,6,0.7")]
    [InlineData("AY,Premium,Expected loss ratio,12,24\n2020,10,65%,5,8\n2021,10,70%,6,")]
    public void The_plan_is_each_origins_latest_whatever_the_basis(string text)
    {
        foreach (var basis in Enum.GetValues<Basis>())
        {
            var book = Parse(text, new ImportOptions { Basis = basis });

            Assert.Equal([0.65, 0.7], Plans(book));
            Assert.Equal(3, book.Cells.Count());
        }
    }

    [Theory, InlineData("65"), InlineData("0"), InlineData("-0.5")]
    public void A_plan_that_is_no_ratio_is_named_and_not_used(string ratio)
    {
        var book = Parse($"AY,Age,Paid,ELR\n2020,12,5,0.6\n2021,12,6,{ratio}");

        var fault = Assert.Single(new PlannedLossRatios(new LossData(book, LossDefinition.Paid, null)).Notices);

        Assert.Equal([0.6, null], Plans(book));
        Assert.True(fault.Serious);
        Assert.Contains("2021", fault.Message, StringComparison.Ordinal);
        Assert.Contains("0.65", fault.Message, StringComparison.Ordinal);
    }

    [Theory, InlineData(4, 0.7), InlineData(-6, 0)]
    public void Open_claims_among_increments_are_added_up_only_if_they_are_movements(int open, double plan)
    {
        var text = $"""
            period_start,period_end,evaluation_date,prev_evaluation_date,paid_loss,closed_count,open_count,expected_loss_ratio
            2020-01-01,2020-12-31,2020-12-31,2019-12-31,5,20,10,0.7
            2020-01-01,2020-12-31,2021-12-31,2020-12-31,3,9,{open},{plan}
            """;
        var table = Parse(
            $"AY,Age,Paid,Closed count,Open count\n2020,12,5,20,10\n2020,24,3,9,{open}\n2021,12,1,1,1",
            new() { Basis = Basis.Incremental }
        );

        Assert.Equal(new Counts(33, 29), Latest(Parse(text))[0]);
        Assert.Equal([0.7], Plans(Parse(text)));
        Assert.Equal(new Counts(33, 29), Latest(table)[0]);
    }

    [Fact]
    public void Joined_origins_add_their_counts_and_weigh_their_plans()
    {
        const string Halves = """
            Accident period,Valuation date,Paid,Premium,Closed count,Open count,ELR
            2020H1,2020-12-31,5,100,3,1,0.5
            2020H2,2020-12-31,2,300,2,4,0.75
            """;

        var book = Parse(Halves, new ImportOptions { OriginMonths = 12 });

        Assert.Equal([0.6875], Plans(book));
        Assert.Equal(new Counts(10, 5), Latest(book)[0]);
    }

    [Fact]
    public void Summed_rows_keep_one_plan_and_refuse_two()
    {
        const string Rows = "AY,Age,Paid,ELR\n2021,12,1,0.7\n2020,12,5,0.6\n2020,12,6,";
        var summing = new ImportOptions { Duplicates = DuplicateRule.Sum };

        Assert.Equal([0.6, 0.7], Plans(Parse(Rows + "0.6", summing)));
        Assert.Equal("duplicate_cell", Assert.Throws<InputException>(() => Parse(Rows + "0.8", summing)).Code);
    }

    [Fact]
    public void A_listing_counts_its_claims_when_asked()
    {
        var book = Parse(Listing, Transactions with { Counts = true });

        Assert.Equal([2, 3, 1], Values(book, "reported_count"));
        Assert.Equal([1, 1, 1], Values(book, "closed_count"));
        Assert.Equal([1, 2, 0], Values(book, "open_count"));
        Assert.Equal([55, 155, 7], Values(book, "paid_loss"));
        Assert.DoesNotContain("reported_count", Parse(Listing, Transactions).FieldNames());
    }

    [Fact]
    public void Without_reserves_the_last_status_closes_a_claim()
    {
        var columns = new Dictionary<string, string> { ["Case reserve"] = "ignore" };

        var book = Parse(Listing, Transactions with { Counts = true, Columns = columns });

        Assert.Equal([0, 1, 1], Values(book, "closed_count"));
    }

    [Fact]
    public void A_review_counts_a_listing_by_itself()
    {
        var file = ReviewFiles.Read("closed-claims.csv", Encoding.UTF8.GetBytes(Listing), Transactions, new());

        Assert.Equal(new Counts(3, 1), Latest(ReviewFiles.Join([file]).Triangle)[0]);
    }

    [Fact]
    public void Titled_tables_of_counts_are_read_with_the_losses()
    {
        var book = Parse(
            $"Paid losses\n{Matrix(500)}\n\nReported claim counts\n{Matrix(40)}\n\nClosed claims\n{Matrix(30)}"
        );

        Assert.Equal(new Counts(40, 30), Latest(book)[0]);
        Assert.Equal([1, 500, 1], Values(book, "paid_loss"));
    }

    [Theory, InlineData(""), InlineData("auto-", "home-")]
    public void Files_of_counts_join_their_segment(params string[] segments)
    {
        (string Name, int Value)[] parts =
        [
            ("paid", 500),
            ("reported", 900),
            ("reported-counts", 40),
            ("closed-claims", 30),
        ];
        var files = segments.SelectMany(
            _ => parts,
            (segment, part) =>
                ReviewFiles.Read($"{segment}{part.Name}.csv", Encoding.UTF8.GetBytes(Matrix(part.Value)), new(), new())
        );

        var book = ReviewFiles.Join([.. files]).Triangle;

        Assert.Equal(segments.Length, book.Slices.Count);
        Assert.All(book.Slices, slice => Assert.Equal(new Counts(40, 30), Latest(new Triangle(slice))[0]));
        Assert.All(book.Slices, slice => Assert.Equal([1, 900, 1], Values(new Triangle(slice), "reported_loss")));
    }

    private static string Matrix(int latest) => $"AY,12,24\n2020,1,{latest}\n2021,1,";

    private static Triangle Parse(string text, ImportOptions? options = null) =>
        TriangleFile.Read(Encoding.UTF8.GetBytes(text), options).Triangle;

    private static List<double?> Values(Triangle book, string field) =>
        [.. book.Cells.Select(cell => cell.Values[field].Mean)];

    private static List<Counts?> Latest(Triangle book)
    {
        var data = new LossData(book, LossDefinition.Paid, null);
        return [.. data.Origins.Select(origin => new ClaimCounts(data).At(origin, origin.Latest.Date))];
    }

    private static List<double?> Plans(Triangle book)
    {
        var data = new LossData(book, LossDefinition.Paid, null);
        return [.. data.Origins.Select(new PlannedLossRatios(data).Of)];
    }
}
