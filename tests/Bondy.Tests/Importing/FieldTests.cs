using Bondy.Models.Types.TailModels.GeneralizedBondy;
using Bondy.Reserving.Options;

namespace Bondy.Tests.Importing;

/// <summary>Which amounts become which field, and triangles that have no dates.</summary>
public class FieldTests
{
    private const string Both = "2020@2020-12-31=1/4 2020@2021-12-31=2/5 2021@2021-12-31=3/6";

    [Theory]
    [InlineData("Paid,,,,Reported¶AY,12,24,,AY,12,24¶2020,1,2,,2020,4,5¶2021,3,,,2021,6")]
    [InlineData("Motor¶,Paid,,Reported¶AY,12,24,12,24¶2020,1,2,4,5¶2021,3,,6")]
    [InlineData("Paid,,,Reported¶AY,12,24,AY,12,24¶2020,1,2,2020,4,5¶2021,3,,2021,6")]
    [InlineData("Basis,AY,12,24¶Paid,2020,1,2¶,2021,3¶Reported,2020,4,5¶,2021,6")]
    [InlineData(
        "ay,age,kind,eur¶2020,12,PAID,1¶2020,24,paid,2¶2021,12,Paid,3¶2020,12,Reported,4¶2020,24,Reported,5¶2021,12,Reported,6"
    )]
    [InlineData("ay,age,Paid loss & ALAE,Paid + case reserves¶2020,12,1,4¶2020,24,2,5¶2021,12,3,6")]
    public void Paid_and_reported_keep_their_own_amounts(string text)
    {
        var import = Read.Text(text);
        Assert.Equal(["paid_loss", "reported_loss"], import.Reading.Fields);
        Assert.Equal(Both, import.Triangle.Brief());
    }

    [Theory]
    [InlineData("ay,age,Paid,O/S¶2020,12,1,3¶2020,24,2,3¶2021,12,3,3", "")]
    [InlineData("Paid¶AY,12,24¶2020,1,2¶2021,3¶¶Case reserves¶AY,12,24¶2020,3,3¶2021,3", "")]
    [InlineData("ay,age,Paid,Outstanding¶2020,12,1,3¶2020,24,1,3¶2021,12,3,3", "basis=incremental")]
    [InlineData("ay,age,Paid,Reserve change¶2020,12,1,3¶2020,24,1,0¶2021,12,3,3", "basis=incremental")]
    public void Paid_and_outstanding_give_reported(string text, string options)
    {
        var import = Read.Text(text, options);
        Assert.Equal([4, 5, 6], import.Triangle.Cells.Select(cell => cell.Values["reported_loss"].Mean ?? 0));
        Assert.Contains("reported_derived", import.Notices.Codes());
    }

    [Theory]
    [InlineData("Paid DCC", "paid_dcc")]
    [InlineData("Paid salvage", "paid_salvage")]
    [InlineData("Frais payés", "frais_payés")]
    [InlineData("Paid claim count", "paid_claim_count")]
    [InlineData("IBNR reserve", "ibnr_reserve")]
    public void Other_amounts_are_not_losses(string heading, string field) =>
        Assert.Equal(
            [field, "paid_loss"],
            Read.Text($"ay,age,{heading},Payments¶2020,12,1,9¶2020,24,2,10").Reading.Fields
        );

    [Theory]
    [InlineData("2110,2480,3150¶2205,2710¶2050")]
    [InlineData("V1,V2,V3¶2110,2480,3150¶2205,2710,NA¶2050,NA,NA")]
    [InlineData("1,2,3¶2110,2480,3150¶2205,2710¶2050")]
    [InlineData("1,2110,2480,3150¶2,2205,2710¶3,2050")]
    [InlineData("Year,Dev 0,Dev 1,Dev 2¶Year 1,2110,2480,3150¶Year 2,2205,2710¶Year 3,2050")]
    public void A_triangle_with_no_dates_is_annual(string text)
    {
        var import = Read.Text(text);
        Assert.Equal(
            "2001@2001-12-31=2110 2001@2002-12-31=2480 2001@2003-12-31=3150 "
                + "2002@2002-12-31=2205 2002@2003-12-31=2710 2003@2003-12-31=2050",
            import.Triangle.Brief()
        );
        Assert.Contains("dates_assumed", import.Notices.Codes());
        Assert.EndsWith(
            " 2024Q2@2024-06-30=2050",
            Read.Text(text, "origin_months=3&last_diagonal=2024-06-30").Triangle.Brief(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Increments_that_all_stop_at_one_age_are_not_extended() =>
        Assert.Equal(
            7,
            Read.Text(
                "ay,lag,paid¶2018,0,5¶2018,1,1¶2019,0,5¶2019,1,1¶2020,0,5¶2020,1,1¶2021,0,5",
                "basis=incremental"
            ).Reading.Cells
        );

    [Theory]
    [InlineData(true, null, true)]
    [InlineData(true, true, false)]
    [InlineData(false, null, false)]
    [InlineData(false, false, true)]
    public void Incurred_losses_get_the_priors_of_what_they_are(bool grow, bool? includeIbnr, bool areReported)
    {
        Triangle Book(string field) =>
            Read.Text(
                grow ? "AY,12,24,36¶2020,50,80,90¶2021,55,85¶2022,60" : "AY,12,24,36¶2020,90,88,89¶2021,95,92¶2022,99",
                $"field={field}"
            ).Triangle;
        FittedModel Fit(LossDefinition loss, bool? stated) =>
            new GeneralizedBondyModel().Fit(
                Book(loss.Field()),
                new GeneralizedBondyOptions
                {
                    LineOfBusiness = "CA",
                    LossDefinition = loss,
                    IncurredIncludesIbnr = stated,
                    Seed = 1,
                }
            );

        var fit = Fit(LossDefinition.Incurred, includeIbnr);
        var reported = Fit(LossDefinition.Reported, null).Report.Priors;
        Assert.Equal(areReported, Json.Write(fit.Report.Priors) == Json.Write(reported));
        Assert.Equal(areReported && includeIbnr is null, fit.Report.Notices.Codes().Contains("incurred_as_reported"));
        Assert.Equal(areReported, fit.Predict().Reserves.Origins[0].Reported is not null);
    }
}
