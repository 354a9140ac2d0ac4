using CoVaR.Gpu.Workflows.Input;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Host.Tests.Input;

public class QuoteTests
{
    [Theory]
    [InlineData("OHLC")]
    [InlineData("OHLCV")]
    [InlineData("COHLV%")]
    [InlineData("OHLPWCV")]
    [InlineData("HLCV")]
    public void The_close_is_found_in_any_order_under_headings_that_say_nothing(string fields)
    {
        var random = new Random(1);
        for (var trial = 0; trial < 30; trial++)
        {
            var quotes = new SimulatedQuotes(random, days: 60 + random.Next(200));
            var order = fields.ToCharArray();

            // Without an open, the high and low must stand together to be told from three stocks.
            random.Shuffle(fields.Contains('O', StringComparison.Ordinal) ? order : []);
            var file = Sample.Read(
                quotes.Text($"when,{string.Join(',', order.Select((_, i) => $"x{i}"))}", new string(order)),
                InputRole.Prices
            );

            Assert.True(
                file.Series is [var only] && only.Values.SequenceEqual(quotes.Close),
                $"Trial {trial}, {new string(order)}"
            );
            Assert.Empty(file.Remarks.Warnings);
        }
    }

    [Theory]
    [InlineData("Tarih,Şimdi,Açılış,Yüksek,Düşük,Hac.,Fark %", "COHLV%")]
    [InlineData("Дата,Цена,Откр.,Макс.,Мин.,Объём,Изм. %", "COHLV%")]
    [InlineData("날짜,종가,시가,고가,저가,거래량,변동 %", "COHLV%")]
    [InlineData("วันเดือนปี,ล่าสุด,ราคาเปิด,สูงสุด,ต่ำสุด,ปริมาณ,% เปลี่ยน", "COHLV%")]
    [InlineData("日期,收盘价,最高价,最低价,开盘价,前收盘,涨跌幅,成交量", "CHLOP%V")]
    [InlineData("Data,Otwarcie,Najwyższy,Najniższy,Zamknięcie,Wolumen", "OHLCV")]
    [InlineData("DATA,PREABE,PREMAX,PREMIN,PREULT,QUATOT", "OHLCV")]
    [InlineData("Datum,Openingskoers,Slotkoers,Aantal", "OCV")]
    [InlineData("Tarih,Kapanış,Hacim", "CV")]
    public void Three_weeks_of_quotes_are_enough_in_any_language(string heading, string order)
    {
        var quotes = new SimulatedQuotes(new Random(2), days: 15);

        var series = Assert.Single(Sample.Read(quotes.Text(heading, order), InputRole.Prices).Series);

        Assert.Equal("ACME", series.Name);
        Assert.Equal(quotes.Close, series.Values);
    }

    [Theory]
    [InlineData("Fecha,Apertura,Máx,Mín,Cierre,Cierre ajustado,Volumen")]
    [InlineData("日付,始値,高値,安値,終値,調整後終値,出来高")]
    [InlineData("when,a,b,c,d,e,f")]
    public void An_adjusted_close_is_preferred(string heading)
    {
        var quotes = new SimulatedQuotes(new Random(3), days: 90);

        Assert.Equal(
            quotes.Fields['A'],
            Assert.Single(Sample.Read(quotes.Text(heading, "OHLCAV"), InputRole.Prices).Series).Values
        );
    }

    [Fact]
    public void An_unadjusted_close_is_not_taken_for_the_adjusted_one() =>
        Assert.Equal(
            "ACME: 2021-01-29=2",
            Sample.Read("date,open,high,close,unadjusted close¶2021-01-29,1,3,2,8", InputRole.Prices).Describe()
        );

    [Theory]
    [InlineData("when,AA_x,AA_y,AA_z,AA_w,BB_x,BB_y,BB_z,BB_w")]
    [InlineData("when,x AA,y AA,z AA,w AA,x BB,y BB,z BB,w BB")]
    [InlineData(",AA,,,,BB,,,\nwhen,x,y,z,w,x,y,z,w")]
    [InlineData("when,x,y,z,w,x,y,z,w\n,AA,AA,AA,AA,BB,BB,BB,BB")]
    public void Several_stocks_quotes_side_by_side_give_a_close_each(string heading)
    {
        var random = new Random(4);
        SimulatedQuotes[] stocks = [new(random, days: 60), new(random, days: 60)];
        var text = SimulatedQuotes.Text(heading, 60, day =>
            stocks.SelectMany(stock => "OHLC".Select(field => stock.Fields[field][day]))
        );

        var series = Sample.Read(text, InputRole.Prices).Series;

        Assert.Equal(["AA", "BB"], series.Select(one => one.Name));
        Assert.Equal(stocks.Select(stock => stock.Close.ToArray()), series.Select(one => one.Values));
    }

    [Theory]
    [InlineData(12, "AAA,BBB,CCC,DDD,EEE")]
    [InlineData(250, "Alder,Birch,Cedar,Elm,Fir")]
    public void Banks_that_start_level_and_move_together_stay_separate(int days, string names)
    {
        var random = new Random(5);
        for (var trial = 0; trial < 100; trial++)
        {
            var prices = Enumerable.Repeat(100.0, 5).ToArray();
            var text = SimulatedQuotes.Text($"date,{names}", days, _ =>
            {
                // A correlation of 0.8.
                var market = Normal.Sample(random, 0, 0.02);
                prices = Array.ConvertAll(prices, price =>
                    Math.Round(price * Math.Exp(market + Normal.Sample(random, 0, 0.01)), 2)
                );
                return prices;
            });

            Assert.Equal(5, Sample.Read(text, InputRole.Prices).Series.Count);
        }
    }

    [Fact]
    public void Yields_that_keep_their_order_stay_separate()
    {
        var random = new Random(6);
        var level = 4.0;
        var text = SimulatedQuotes.Text("date,one month,three months,six months,one year", 120, _ =>
        {
            level += Normal.Sample(random, 0, 0.15);
            return Enumerable
                .Range(0, 4)
                .Select(term => Math.Round(level + (0.08 * term) + (0.03 * random.NextDouble()), 2));
        });

        Assert.Equal(4, Sample.Read(text).Series.Count);
    }

    [Fact]
    public void The_user_has_the_last_word()
    {
        var quotes = new SimulatedQuotes(new Random(7), days: 60);
        var text = quotes.Text("when,a,b,c,d", "OHLC");
        IReadOnlyList<DatedSeries> Read(InputRole role, ReadingHints hints) => Sample.Read(text, role, hints).Series;

        Assert.Equal(quotes.Fields['H'], Assert.Single(Read(InputRole.Prices, new() { ValueColumn = "B" })).Values);
        Assert.Equal(4, Read(InputRole.Prices, new() { ValueColumn = "all" }).Count);
        Assert.Equal(4, Read(InputRole.Prices, new() { SeriesNamed = new(["d"]) }).Count);
        Assert.Equal(4, Read(InputRole.State, new() { VariablesNamed = new(["d"]) }).Count);
    }

    [Fact]
    public void A_close_that_only_its_place_suggests_is_warned_of()
    {
        var closes = new SimulatedQuotes(new Random(8), days: 60).Close;
        var text = SimulatedQuotes.Text("when,a,b,c,d", 60, day =>
            [closes[day] - 0.125, closes[day] + 0.5, closes[day] - 0.5, closes[day]]
        );

        var file = Sample.Read(text, InputRole.Prices);

        Assert.Equal(closes, Assert.Single(file.Series).Values);
        Assert.Contains("by its place alone", Assert.Single(file.Remarks.Warnings));
    }

    [Theory]
    [InlineData("when,a,junk,b¶2021-01-29,1,4.1B,x¶2021-02-01,2,1.2.3,-5", "a")]
    [InlineData("when,a,,b,b¶2021-01-29,1,7,1,1¶2021-02-01,2,8,1,1", "a")]
    [InlineData("when,a,paid,b¶2021-01-29,1,2020-05-05,7¶2021-02-01,2,2020-05-05,\"1,5\"", "a")]
    [InlineData("when,Clsprc,Opnprc¶日,收,开¶2021-01-29,1,7¶2021-02-01,2,8", "Clsprc")]
    public void Beside_the_value_column_the_others_may_hold_anything(string text, string column) =>
        Assert.Equal(
            "ACME: 2021-01-29=1 2021-02-01=2",
            Sample.Read(text, InputRole.Prices, new() { ValueColumn = column }).Describe()
        );

    [Theory]
    [InlineData("date,A,B¶2021-01-29,1,2 bn¶2021-02-01,2,3 bn", false)]
    [InlineData("date,A,B¶2021-01-29,1,2¶2021-02-01,2,oops", false)]
    [InlineData("date,A,B,B,¶2021-01-29,1,2,3,4¶2021-02-01,2,2,3,4", false)]
    [InlineData("date,firm,A,B¶2021-01-29,X,1,2¶2021-02-01,X,2,oops", true)]
    public void A_variable_that_is_not_used_may_hold_anything(string text, bool isFirm)
    {
        var role = isFirm ? InputRole.Firm : InputRole.State;
        var hints = new ReadingHints { VariablesNamed = new(["A"]), UsesNamedVariablesOnly = true };

        Assert.Equal([1, 2], Sample.Read(text, role, hints).Series.Single(series => series.Name == "A").Values);
        Assert.Throws<InputException>(() => Sample.Read(text, role, hints with { VariablesNamed = new(["A", "B"]) }));
    }
}
