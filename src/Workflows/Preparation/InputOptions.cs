using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Options;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>The options that say what the panel is, shared by every command that reads data.</summary>
internal static class InputOptions
{
    public static readonly OptionDefinition Returns = new(
        "returns",
        "FILE...",
        "Returns: a date column and one column a series. CSV, TSV, Excel or Parquet; wide or long.",
        OptionArity.Many
    )
    {
        IsPath = true,
    };
    public static readonly OptionDefinition Prices = new(
        "prices",
        "FILE...",
        "Prices, which become log returns in per cent. Also one open-high-low-close file a ticker.",
        OptionArity.Many
    )
    {
        IsPath = true,
    };
    public static readonly OptionDefinition State = new("state", "FILE...", "Regressors common to all institutions.", OptionArity.Many)
    {
        IsPath = true,
    };
    public static readonly OptionDefinition Firm = new(
        "firm",
        "FILE...",
        "Regressors by institution: date, institution, one column a variable; or a file or sheet for each "
            + "variable or firm.",
        OptionArity.Many
    )
    {
        IsPath = true,
    };
    public static readonly OptionDefinition From = new("from", "DATE", "The first date, as 2004-01-02. Its return and differences use earlier rows.");
    public static readonly OptionDefinition To = new("to", "DATE", "The last date.");
    public static readonly OptionDefinition Frequency = new(
        "frequency",
        "daily|weekly|monthly",
        "Resample. Weeks end on Friday. Default: the dates of the returns."
    );
    public static readonly OptionDefinition Derive = new(
        "derive",
        "NAME=EXPR",
        "Build a regressor from state variables after resampling, or from firm variables, with + - * /, diff and log. Repeatable.",
        OptionArity.Repeated
    );
    public static readonly OptionDefinition Use = new(
        "use",
        "A,B",
        "The regressors to keep, state and firm alike, or none. Default: all but sizes and liabilities.",
        OptionArity.List
    );
    public static readonly OptionDefinition Size = new(
        "size",
        "VARIABLE",
        "The firm variable that holds market value. It weights a built system, and turns measures into money."
    );
    public static readonly OptionDefinition Liabilities = new(
        "liabilities",
        "VARIABLE",
        "The firm variable that holds book liabilities, in the units of --size, for SRISK."
    );
    public static readonly OptionDefinition Impute = new(
        "impute",
        "spline|paper|previous",
        "How sparse firm variables are filled. Default: spline; previous in a backtest."
    );
    public static readonly OptionDefinition PublicationDelay = new(
        "publication-delay",
        "DAYS",
        "Days until a firm's figures are known; implies --impute previous. Default: 0."
    );
    public static readonly OptionDefinition DropHolidays = new(
        "drop-holidays",
        "",
        "Leave out dates on which the prices repeat the last ones or lie halfway to the next.",
        OptionArity.Flag
    );
    public static readonly OptionDefinition DateOrder = new(
        "date-order",
        "dmy|mdy|ymd",
        "How to read dates such as 01/02/2024 where a file does not show it."
    );
    public static readonly OptionDefinition Decimal = new(
        "decimal",
        "point|comma",
        "How to read numbers such as 1,234 where a file does not show it."
    );
    public static readonly OptionDefinition Encoding = new(
        "encoding",
        "NAME",
        "The encoding of files that are not Unicode, such as windows-1251. Default: windows-1252."
    );
    public static readonly OptionDefinition Sheet = new(
        "sheet",
        "NAME",
        "The sheet to read from a workbook that has several with data. For one file alone, write FILE#NAME."
    );
    public static readonly OptionDefinition ValueColumn = new(
        "value-column",
        "NAME",
        "The column to take from any file that has it. With all, columns that only behave like quotes stay "
            + "separate series."
    );
    public static readonly OptionDefinition NameColumn = new(
        "name-column",
        "NAME",
        "The column that says which series a row belongs to."
    );
    public static readonly OptionDefinition Missing = new(
        "missing",
        "A,B",
        "More texts or numbers that mean a missing value, such as -99.",
        OptionArity.List
    );

    public static IReadOnlyList<OptionDefinition> All { get; } =
    [
        Returns,
        Prices,
        State,
        Firm,
        From,
        To,
        Frequency,
        Derive,
        Use,
        Size,
        Liabilities,
        Impute,
        PublicationDelay,
        DropHolidays,
        DateOrder,
        Decimal,
        Encoding,
        Sheet,
        ValueColumn,
        NameColumn,
        Missing,
    ];

    public static InputSettings Read(OptionValues values)
    {
        List<string> Files(OptionDefinition option) => Wildcards.Expand(values.All(option), option.Name);

        var settings = new InputSettings
        {
            Returns = Files(Returns),
            Prices = Files(Prices),
            State = Files(State),
            Firm = Files(Firm),
            From = values.Date(From),
            To = values.Date(To),
            Frequency = values.Choice<Frequency>(Frequency),
            Derive = values.All(Derive),
            Use = values.List(Use) is null ? null : values.All(Use),
            Size = values.Text(Size)?.Trim(),
            Liabilities = values.Text(Liabilities)?.Trim(),
            Impute = values.Choice<ImputationMethod>(Impute),
            PublicationDelay = values.WholeNumber(PublicationDelay, least: 0, most: 3650) ?? 0,
            DropHolidays = values.Flag(DropHolidays),
            Hints = new ReadingHints
            {
                DateOrder = values.Choice<DateOrder>(DateOrder),
                DecimalMark = values.Choice<DecimalMark>(Decimal),
                Encoding = values.Text(Encoding),
                Sheet = values.Text(Sheet),
                ValueColumn = values.Text(ValueColumn),
                NameColumn = values.Text(NameColumn),
                MissingMarks = values.List(Missing) is { } marks ? string.Join(',', marks) : null,
            },
        };
        InputException.Unless(
            settings.Returns.Count + settings.Prices.Count > 0,
            "no-data",
            "Give the data with --returns FILE or --prices FILE."
        );
        InputException.Unless(
            settings.Returns.Count == 0 || settings.Prices.Count == 0,
            "conflicting-options",
            "Give --returns or --prices, not both.",
            Prices.Name
        );
        InputException.Unless(
            !(settings.From > settings.To),
            "empty-range",
            $"--from {settings.From:O} is after --to {settings.To:O}.",
            From.Name
        );
        return settings;
    }
}
