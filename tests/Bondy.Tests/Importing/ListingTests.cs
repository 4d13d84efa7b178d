using System.Globalization;
using System.Text;

namespace Bondy.Tests.Importing;

public class ListingTests
{
    private const string Transactions = "basis=incremental&origin_months=12";
    private const string Snapshots = "basis=cumulative&origin_months=12";

    private const string Payments =
        "Claim no,Claimant,Policy no,Report date,Date of loss,Payment date,Amount¶"
        + "A1,Ash,501,2022-01-09,2021-11-20,2022-02-01 09:30,0.1¶"
        + "A1,Ash,501,2022-01-09,2021-11-20,2022-03-05 10:00,0.2¶"
        + "B2,Elm,502,2023-03-01,2023-02-11,2023-06-17 16:45,90¶"
        + "C3,Oak,503,2023-04-01,2023-03-14,,";

    [Fact]
    public void Without_options_the_refusal_says_which_to_set() =>
        Make.Refused(() => Read.Text(Payments), "basis=incremental&duplicates=sum&origin_months=12");

    [Fact]
    public void Quiet_periods_are_zero_and_a_short_last_diagonal_is_kept()
    {
        var import = Read.Text(Payments, Transactions);
        Assert.Equal(
            "2021@2021-12-31=0 2021@2022-12-31=0.3 2021@2023-06-30=0.3 2022@2022-12-31=0 2022@2023-06-30=0 2023@2023-06-30=90",
            import.Triangle.Brief()
        );
        Assert.Equal(Layout.ClaimListing, import.Reading.Layout);
        Assert.Equal(["paid_loss"], import.Reading.Fields);
        Assert.Equal(["columns_ignored", "valuation_assumed"], import.Notices.Codes().Order());
    }

    [Fact]
    public void An_origin_that_has_begun_with_no_claim_gets_a_notice() =>
        Assert.Contains(
            "no_recent_claims",
            Read.Text(Payments, $"{Transactions}&last_diagonal=2024-03-31").Notices.Codes()
        );

    [Theory]
    [InlineData("last_diagonal=2024-03-31", "2023@2024-03-31=90")]
    [InlineData("as_of=2022-02-28", "2021@2022-02-28=0.1")]
    [InlineData("fiscal_year_start=7", "2022-07-01 to 2023-06-30@2023-06-30=90")]
    [InlineData("step_months=3", "2023@2023-03-31=0 2023@2023-06-30=90")]
    public void Options_place_the_cells(string option, string end) =>
        Assert.EndsWith(
            end,
            Read.Text(Payments, $"{Transactions}&{option}").Triangle.Brief(),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("")]
    [InlineData("NaN")]
    [InlineData("n/a")]
    public void A_payment_of_unknown_size_gets_a_notice(string amount)
    {
        var import = Read.Text(
            $"Loss date,Payment date,Paid¶2021-03-04,2021-09-12,{amount}¶2021-11-20,2021-12-15,60¶2021-11-20,2022-12-01,250",
            Transactions
        );
        Assert.StartsWith("2021@2021-12-31=60 ", import.Triangle.Brief(), StringComparison.Ordinal);
        var notice = Assert.Single(import.Notices, notice => notice.Code == "amounts_missing");
        Assert.Contains("row 2, column C", notice.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Snapshots_replace_each_other_and_closed_claims_stay()
    {
        // Claim 2 closes and drops out. Claim 3's loss date is corrected into the next year.
        var import = Read.Text(
            "Claim id,Loss date,Valuation date,Status,Paid,Outstanding¶"
                + "1,2020-03-04,2021-06-30,open,5,60¶1,2020-03-04,2021-12-31,open,10,50¶1,2020-03-04,2022-12-31,open,40,30¶"
                + "2,2020-08-19,2021-12-31,closed,7,0¶"
                + "3,2020-12-29,2021-12-31,open,100,0¶3,2021-01-02,2022-12-31,open,120,5",
            Snapshots
        );
        Assert.Equal(["paid_loss", "outstanding", "reported_loss"], import.Reading.Fields);
        Assert.Equal(
            "2020@2021-12-31=117/50/167 2020@2022-12-31=47/30/77 2021@2021-12-31=0/0/0 2021@2022-12-31=120/5/125",
            import.Triangle.Brief()
        );
        Assert.Contains("claims_carried_forward", import.Notices.Codes());
    }

    [Theory]
    [InlineData(
        "Claim,Accident year,Transaction date,Paid,Reserve¶1,2021,2021-02-03,10,90¶1,2021,2021-05-09,5,70¶1,2021,2022-12-31,60,0"
    )]
    [InlineData(
        "Claim,Accident year,Transaction date,Type,Amount¶1,2021,2021-02-03,Reserve,70¶1,2021,2021-05-09,Payment,15¶1,2021,2022-12-31,Payment,60¶1,2021,2022-12-31,Reserve,-70"
    )]
    public void Reserves_may_be_balances_or_movements(string text) =>
        Assert.Equal(
            [85, 75],
            Read.Text(text, Transactions).Triangle.Cells.Select(cell => cell.Values["reported_loss"].Mean ?? 0)
        );

    [Theory]
    [InlineData("1,2021-03-04,2020-05-06,5", Transactions, "'2020-05-06' in row 5")]
    [InlineData("1,2021-03-04,2021-12-31,#N/A", Transactions, "'#N/A' in row 5")]
    [InlineData("1,2021-03-04,2021-12-31,5", Snapshots, "twice at one date")]
    [InlineData("1,2021-03-04,2022-12-31,5", Transactions + "&last_diagonal=2022-06-30", "as_of")]
    public void Faults_are_named(string row, string options, string naming) =>
        Make.Refused(
            () =>
                Read.Text(
                    $"Claim,Loss date,Valuation,Paid¶1,2021-03-04,2021-12-31,1¶2,2021-04-09,2021-12-31,2¶3,2021-05-17,2021-12-31,3¶{row}",
                    options
                ),
            naming
        );

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Every_cell_is_the_sum_of_its_payments_at_any_grain(int seed)
    {
        var random = new Random(seed);
        var end = new DateOnly(2023, 8, 31);
        var payments = Enumerable
            .Range(0, 600)
            .Select(_ => end.AddDays(-random.Next(1200)))
            .Select(loss => new Payment(
                random.Next(2),
                loss,
                loss.AddDays(random.Next(end.DayNumber - loss.DayNumber + 1)),
                random.Next(-50, 900)
            ))
            .ToList();
        var text = new StringBuilder("Line,Loss date,Paid date,Paid\n");
        payments.ForEach(one =>
            text.Append(CultureInfo.InvariantCulture, $"L{one.Line},{one.Loss:O},{one.Date:O},{one.Amount}\n")
        );
        Triangle At(int months) =>
            Read.Text(text.ToString(), $"basis=incremental&origin_months={months}&last_diagonal={end:O}").Triangle;

        var monthly = Read.Written(stream => CsvFile.WriteLong(stream, At(1)));
        foreach (var months in (int[])[3, 6, 12])
        {
            var regrouped = Read.Bytes(monthly, $"origin_months={months}&step_months={months}").Triangle;
            Assert.Equal(At(months).Brief(), regrouped.Brief());
            Assert.Equal(
                payments.Sum(one => one.Amount),
                regrouped.Cells.Where(cell => cell.EvaluationDate == end).Sum(cell => cell.Paid())
            );
            foreach (var slice in regrouped.Slices)
            {
                var own = payments.FindAll(one => slice.Metadata.ToString() == $"line=L{one.Line}");
                Assert.All(slice.Cells, cell =>
                    Assert.Equal(own.Where(one => one.IsIn(cell)).Sum(one => one.Amount), cell.Paid())
                );
            }
        }
    }

    [Fact]
    public void Regrouping_sums_premium_and_says_what_is_unknown()
    {
        const string Halves = "Origin,Premium,6,12,18¶2020H1,100,1,2,3¶2020H2,110,10,20¶2021H1,120,7";
        Assert.Equal(
            "2020@2020-12-31=12/210 2020@2021-06-30=23/210 2021@2021-06-30=7/120",
            Read.Text(Halves, "origin_months=12&step_months=12").Triangle.Brief()
        );
        Assert.Contains(
            "regrouped_cells_unknown",
            Read.Text(Halves.Replace("1,2,3", "1,,3", StringComparison.Ordinal), "origin_months=12").Notices.Codes()
        );
        Make.Refused(() => Read.Text(Halves, "origin_months=9"), "lies in two");
    }

    private sealed record Payment(int Line, DateOnly Loss, DateOnly Date, int Amount)
    {
        public bool IsIn(Cell cell) =>
            Loss >= cell.Period.Start && Loss <= cell.Period.End && Date <= cell.EvaluationDate;
    }
}
