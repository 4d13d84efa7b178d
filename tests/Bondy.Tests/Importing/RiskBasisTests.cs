using System.Text;
using Bondy.Reserving.Importing;

namespace Bondy.Tests.Importing;

public class RiskBasisTests
{
    private const string Rows = ",12,24¶2020,1,2¶2021,3";

    [Theory]
    [InlineData("Underwriting year" + Rows)]
    [InlineData("UW year" + Rows)]
    [InlineData("U/W Yr" + Rows)]
    [InlineData("UY" + Rows)]
    [InlineData("UWY" + Rows)]
    [InlineData("Policy year" + Rows)]
    [InlineData("Year of account" + Rows)]
    [InlineData("YOA" + Rows)]
    [InlineData("Année de souscription" + Rows)]
    [InlineData("Zeichnungsjahr" + Rows)]
    [InlineData("Paid by underwriting year¶Year" + Rows)]
    [InlineData("Origin,12,24¶UY2020,1,2¶UY2021,3")]
    [InlineData("UW year,2020,2021¶12,1,3¶24,2")]
    [InlineData("policy_year,age,paid¶2020,12,1¶2020,24,2¶2021,12,3")]
    [InlineData(
        "Claim,UW year,Payment date,Paid¶A,2020,2020-05-04,1¶B,2021,2021-12-31,2",
        "basis=incremental&origin_months=12"
    )]
    public void A_heading_of_underwriting_years_sets_the_basis_unless_the_option_does(string text, string options = "")
    {
        var import = Read.Text(text, options);
        Assert.Equal(["Policy"], Bases(import.Triangle));
        Assert.Contains("risk_basis_assumed", import.Notices.Codes());

        var overruled = Read.Text(text, $"{options}&risk_basis=accident");
        Assert.Equal(["Accident"], Bases(overruled.Triangle));
        Assert.DoesNotContain("risk_basis_assumed", overruled.Notices.Codes());
    }

    [Theory]
    [InlineData("Accident year" + Rows)]
    [InlineData("Origin" + Rows)]
    [InlineData("Underwriting results against PY¶Year" + Rows)]
    [InlineData("Converted from underwriting years¶AY" + Rows)]
    [InlineData(
        "Claim,Policy year,Loss date,Payment date,Paid¶A,2019,2020-02-03,2020-05-04,1¶"
            + "B,2020,2021-02-17,2021-12-31,2¶C,2020,2021-03-09,2021-11-12,2¶D,2020,2021-04-22,2021-10-08,2",
        "basis=incremental&origin_months=12"
    )]
    public void Other_headings_state_no_basis_and_the_option_can(string text, string options = "")
    {
        Assert.Equal([""], Bases(Read.Text(text, options).Triangle));
        Assert.Equal(["Policy"], Bases(Read.Text(text, $"{options}&risk_basis=policy").Triangle));
    }

    [Fact]
    public void Files_meet_though_only_one_has_the_heading()
    {
        var book = Join(
            ("reported.csv", "Year" + Rows),
            ("paid.csv", "UW year" + Rows),
            ("premium.csv", "Year,Premium¶2020,8¶2021,9")
        );

        Assert.Equal(["Policy"], Bases(book.Triangle));
        Assert.All(book.Triangle.Cells, cell => Assert.Equal(3, cell.Values.Count));
        Assert.Contains("risk_basis_shared", book.Notices.Codes());
    }

    [Fact]
    public void Tables_meet_though_only_one_has_the_heading()
    {
        var book = Read.Text($"Paid¶UW year{Rows}¶¶Reported¶Year{Rows}").Triangle;

        Assert.Equal(["Policy"], Bases(book));
        Assert.Equal(["paid_loss", "reported_loss"], book.FieldNames());
    }

    [Fact]
    public void Segments_keep_their_own_bases()
    {
        var book = Join(
            ("motor-paid.csv", "AY" + Rows),
            ("marine-paid.csv", "UY" + Rows),
            ("marine-reported.csv", "Year" + Rows)
        );

        Assert.Equal(["", "Policy"], Bases(book.Triangle));
        Assert.Equal(["paid_loss", "reported_loss"], new Triangle(book.Triangle.Slices[1]).FieldNames());
    }

    [Theory]
    [InlineData("UY" + Rows, "Policy")]
    [InlineData(
        "Line,risk_basis,Year,Age,Paid¶A,Accident,2020,12,1¶A,Accident,2020,24,2¶B,Policy,2020,12,3",
        "Accident Policy"
    )]
    public void Downloads_keep_the_basis(string text, string bases)
    {
        var book = Read.Text(text).Triangle;
        var matrix = MatrixTable.Of(book, "paid_loss", value => value.Mean, (_, _) => false);
        Action<Stream>[] writers =
        [
            stream => CsvFile.Write(stream, matrix),
            stream => Workbook.Write(stream, [matrix]),
            stream => CsvFile.WriteLong(stream, book),
            stream => ParquetFile.WriteLong(stream, book),
            stream => Trib.Write(stream, book),
        ];

        Assert.All(writers, write =>
        {
            var back = Read.Bytes(Read.Written(write)).Triangle;
            Assert.Equal(bases.Split(' '), Bases(back));
            Assert.Equal(book.Brief(), back.Brief());
        });
    }

    private static IEnumerable<string> Bases(Triangle book) =>
        book.Slices.Select(slice => slice.Metadata.Attributes["risk_basis"].ToString());

    private static Import Join(params (string Name, string Text)[] files) =>
        ReviewFiles.Join([
            .. files.Select(file =>
                ReviewFiles.Read(
                    file.Name,
                    Encoding.UTF8.GetBytes(file.Text.Replace('¶', '\n')),
                    new(),
                    new ImportLimits()
                )
            ),
        ]);
}
