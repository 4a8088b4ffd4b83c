using ModCsa.Formats.Tables;
using static ModCsa.Formats.Tests.Files;

namespace ModCsa.Formats.Tests;

public class LayerOrderTests
{
    [Theory]
    [InlineData("Jan|Feb|Mar|Apr")]
    [InlineData("january|APRIL|July|Sept|Oct")]
    [InlineData("Mon|Tues|Wednesday|Thu|Fri|Sat|Sun")]
    [InlineData("31/12/2023|01/01/2024|31/01/2024|01/02/2024")]
    [InlineData("12/31/2023|1/2/2024|2/1/2024")]
    [InlineData("31.12.2023 23:00|1.1.2024 9:00|1.1.2024 10:00")]
    [InlineData("12/2019|01/2020|02/2020")]
    [InlineData("Dec 2023|Jan 2024|Feb 2024")]
    [InlineData("1st March 2023|2 Feb 2024|3 April 2024")]
    [InlineData("Q4 2023|Q1 2024|Q2 2024")]
    [InlineData("2023-W52|2024-W01|2024-W13")]
    [InlineData("9:00 AM|12:30 PM|1:00 PM")]
    [InlineData("2024-01-01T09:00+05:00|2024-01-01T08:00Z|2024-01-01T07:00-05:00")]
    [InlineData("2018-2019|2019-2020|2020-2021")]
    [InlineData("wave9|wave10|wave11")]
    [InlineData("-1|0.25|10")]
    [InlineData("11.2023|12.2023|1.2024|2.2024")]
    [InlineData("2024.1|2024.2|2024.10|2024.11")]
    [InlineData("30.01|31.01|01.02|02.02")]
    [InlineData("30.12|31.12|01.01")]
    [InlineData("31122023|01012024|15012024")]
    [InlineData("122023|012024|022024")]
    [InlineData("1.1|1.2|1.10")]
    [InlineData("1|2|10")]
    [InlineData("01|02|10")]
    [InlineData("05|50|95")]
    [InlineData("100|200|1000")]
    [InlineData("0.5|1|1.5")]
    [InlineData("0.1|0.25|0.5")]
    [InlineData("1.1|1.12|1.5|2.1")]
    [InlineData("1.25|1.50|2.00")]
    [InlineData("2019|2020|2021")]
    [InlineData("2024.25|2024.5|2024.75")]
    [InlineData("202312|202401|202402")]
    [InlineData("231231|240101|240102")]
    [InlineData("20231231|20240131|20240201")]
    [InlineData("999999999|1704067200|1706745600")]
    public void Times_are_in_the_order_in_which_they_pass(string layers) => Assert.Equal(layers, Ordered(Reversed(layers), ""));

    [Theory]
    [InlineData("01/02/2024|02/01/2024|03/01/2024", "02/01/2024|03/01/2024|01/02/2024", "01/02/2024|02/01/2024|03/01/2024")]
    [InlineData("Dec|Nov|Jan", "Jan|Nov|Dec", "Nov|Dec|Jan")]
    [InlineData("Mon|Sun|Tue", "Mon|Tue|Sun", "Sun|Mon|Tue")]
    [InlineData("Jan-24|Dec-23|Nov-23", "Nov-23|Dec-23|Jan-24", "Nov-23|Dec-23|Jan-24")]
    [InlineData("00|01|98|99", "98|99|00|01", "00|01|98|99")]
    [InlineData("1.11|1.10|1.9", "1.9|1.10|1.11", "1.10|1.11|1.9")]
    [InlineData("2024.12|2024.11|2024.9", "2024.9|2024.11|2024.12", "2024.11|2024.12|2024.9")]
    [InlineData("1.2|31.1|30.1", "30.1|31.1|1.2", "1.2|30.1|31.1")]
    [InlineData("12024|22024|122023", "122023|12024|22024", "12024|22024|122023")]
    [InlineData("03012024|02012024|01022024", "02012024|03012024|01022024", "01022024|02012024|03012024")]
    [InlineData("150124|010124|311223", "311223|010124|150124", "010124|150124|311223")]
    [InlineData("before|during|after", "before|during|after", "after|before|during")]
    public void An_unclear_order_is_asked_about_and_every_answer_settles_it(string layers, string first, string other)
    {
        var orders = Answers(() => Ordered(layers, "")).Select(answer => Ordered(layers, answer)).ToList();
        Assert.Equal(first, orders[0]);
        Assert.Contains(other, orders);
    }

    [Fact]
    public void The_order_can_be_listed_or_left_to_the_names()
    {
        Assert.Equal("b1|c|a", Ordered("a|b1|c", "layer-order=b1,c,a"));
        Assert.Equal("Apr|Feb|Jan", Ordered("Jan|Feb|Apr", "layer-order=name"));
        Assert.Contains("does not list 'b1'", Assert.Throws<InputException>(() => Ordered("a|b1|c", "layer-order=c,a")).Message);
        Assert.Contains("'a' is no time", Assert.Throws<InputException>(() => Ordered("a|Jan", "layer-order=month")).Message);
    }

    [Fact]
    public void A_window_cuts_dates_of_any_spelling_once_that_is_known()
    {
        Assert.Equal("2024-01|2024-02", Ordered("31/01/2024|01/02/2024|02/02/2024", "window=1mo"));
        const string Dates = "01/02/2024|03/02/2024";
        Assert.Equal(["2024-02", "2024-01|2024-03"], Answers(() => Ordered(Dates, "window=1mo")).Select(answer => Ordered(Dates, $"window=1mo {answer}")));
    }

    [Fact]
    public void A_layer_called_NA_must_be_meant() =>
        Assert.Equal("EU|NA", Ordered("EU|NA", Answers(() => Ordered("EU|NA", "")).Single()));

    private static string Reversed(string layers) => string.Join('|', Enumerable.Reverse(layers.Split('|')));

    private static string Ordered(string layers, string options)
    {
        options += " layer-column=when";
        var loaded = Read("when,source,target\n" + string.Concat(layers.Split('|').Select(layer => $"{layer},a,b\n")), options: options);
        LayerOrderQuestion.Check(loaded, new SearchOptions { Ordered = true }.Criterion);
        return string.Join('|', loaded.Graph.Parts!.Names);
    }
}
