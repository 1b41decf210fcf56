using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;
using CouplerBench.Files.Json;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Files.Calibrations;

/// <param name="OverCorrection">Whether the analyzer's own correction lay under the standards; null if unknown.</param>
public sealed record SavedCalibration(ErrorTerms Terms, bool? OverCorrection);

/// <summary>Error terms as JSON, for correcting saved sweeps. These names are a promise.</summary>
public static class CalibrationFile
{
    private const string Kind = "calibration";
    private const int Format = 1;
    private const int MaxMegabytes = 512;

    public static void Write(Stream output, SavedCalibration calibration, CalibrationMethod method) =>
        JsonWriting.Line(output, json =>
        {
            var terms = calibration.Terms;
            json.WriteString("kind", Kind);
            json.WriteNumber("format", Format);
            json.WriteString("method", method.Word());
            if (calibration.OverCorrection is { } over)
            {
                json.WriteBoolean("over_correction", over);
            }

            json.Number("impedance_ohm", terms.ReferenceOhm);
            json.Numbers("frequency_hz", terms.FrequencyHz);
            json.Objects("ports", terms.Ports, port =>
            {
                json.WriteNumber("port", port.Key);
                json.Section("directivity", port.Value.Directivity, json.Waves);
                json.Section("source_match", port.Value.SourceMatch, json.Waves);
                json.Section("reflection_tracking", port.Value.ReflectionTracking, json.Waves);
            });
            json.Objects("paths", terms.Paths, path =>
            {
                json.WriteNumber("source", path.Key.Source);
                json.WriteNumber("receiver", path.Key.Receiver);
                json.Section("load_match", path.Value.LoadMatch, json.Waves);
                json.Section("transmission_tracking", path.Value.TransmissionTracking, json.Waves);
            });
        });

    public static SavedCalibration Read(string path)
    {
        try
        {
            var json = JsonNode.Parse(TextEncoding.Decode(InputFile.Read(path, MaxMegabytes)))!;
            if (((string?)json["kind"], (int?)json["format"]) != (Kind, Format))
            {
                throw new FormatException();
            }

            return new SavedCalibration(Terms(json), (bool?)json["over_correction"]);
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or InvalidOperationException
                        or FormatException
                        or NullReferenceException
                        or ArgumentException
            )
        {
            throw new InputException(
                $"{path} is not a whole calibration file of this version. `couplerbench calibrate --out` writes one."
            );
        }
    }

    private static ErrorTerms Terms(JsonNode json)
    {
        double[] axis = json["frequency_hz"]!.AsArray().Select(hz => (double)hz!).ToArray();
        Complex[] Waves(JsonNode? owner, string name)
        {
            var values = JsonReading.Waves(owner![name]!, axis.Length);
            if (values.Length == 0 || !values.All(Complex.IsFinite))
            {
                throw new FormatException();
            }

            return values;
        }

        return new ErrorTerms(
            axis,
            (double)json["impedance_ohm"]!,
            json["ports"]!
                .AsArray()
                .ToDictionary(
                    port => (int)port!["port"]!,
                    port => new PortErrors(
                        Waves(port, "directivity"),
                        Waves(port, "source_match"),
                        Waves(port, "reflection_tracking")
                    )
                ),
            json["paths"]!
                .AsArray()
                .ToDictionary(
                    path => new SParameter((int)path!["receiver"]!, (int)path["source"]!),
                    path => new PathErrors(Waves(path, "load_match"), Waves(path, "transmission_tracking"))
                )
        );
    }
}
