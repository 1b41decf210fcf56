namespace CouplerBench.Storage.Rows;

// The ledger hashes cells in these orders. A later format may add columns to a table, but never to these lists.

/// <summary>The hashed columns of <c>runs</c>.</summary>
internal enum RunColumn
{
    Id,
    Kind,
    Serial,
    Part,
    Lot,
    Operator,
    Station,
    Verdict,
    Simulated,
    Parent,
    Started,
    Finished,
    SequenceName,
    Revision,
    DirectivityDefinition,
    DecisionRule,
    Error,
    Warnings,
    ErrorRanges,
    Analyzer,
    Files,
}

/// <summary>
/// The hashed columns of <c>checks</c>. The run's number is left out, since each database has its own.
/// </summary>
internal enum CheckColumn
{
    Position,
    Quantity,
    Port,
    Side,
    LimitValue,
    FromHz,
    ToHz,
    Worst,
    AtHz,
    Low,
    High,
    Margin,
    Verdict,
}

/// <summary>The columns of <c>remarks</c>.</summary>
internal enum RemarkColumn
{
    Id,
    RunId,
    Kind,
    Text,
    Author,
    Time,
}

/// <summary>The columns of <c>certificates</c>.</summary>
internal enum CertificateColumn
{
    Number,
    Series,
    Ordinal,
    RunId,
    RequestHash,
    Amends,
    Issued,
    PdfHash,
    XmlHash,
    Pdf,
    Xml,
}
