using System.Text;
using CoVaR.Gpu.Host.Commands;

// Names and labels such as ΔCoVaR need UTF-8 whatever the console's code page.
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return Application.Run(args, Console.Out, Console.Error);
