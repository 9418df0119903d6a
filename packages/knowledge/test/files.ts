import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import JSZip from "jszip";
import { scratch } from "../../../test/scratch.ts";

/** A temporary folder with these files. */
export function folderWith(files, folder = scratch()) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

const PICTURE = "q 612 0 0 792 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID 80> EI Q";
/** It is not in the file, and its codes mean something only by one of Adobe's character maps. */
const JAPANESE_FONT = `<< /Type /Font /Subtype /Type0 /BaseFont /HeiseiMin-W3 /Encoding /90ms-RKSJ-H /DescendantFonts [<<
  /Type /Font /Subtype /CIDFontType0 /BaseFont /HeiseiMin-W3 /CIDSystemInfo << /Registry (Adobe) /Ordering (Japan1) /Supplement 2 >>
  /FontDescriptor << /Type /FontDescriptor /FontName /HeiseiMin-W3 /Flags 6 >> >>] >>`;

/** A PDF of pages, each a text or `{ text, scanned, shiftJis }`. `shiftJis` is more text, as hexadecimal codes. */
export function pdf(lines) {
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    `<< /Type /Pages /Kids [${lines.map((_, at) => `${4 + 2 * at} 0 R`).join(" ")}] /Count ${lines.length} >>`,
    "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>",
    ...lines.flatMap((line, at) => {
      const { text, scanned, shiftJis } = typeof line === "string" ? { text: line } : line;
      const stream = [
        scanned && PICTURE,
        text && `BT /F1 12 Tf 72 720 Td (${text.replaceAll("\n", ") Tj 0 -14 Td (")}) Tj ET`,
        shiftJis && `BT /F2 12 Tf 72 400 Td <${shiftJis}> Tj ET`,
      ]
        .filter(Boolean)
        .join("\n");
      return [
        `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Resources << /Font << /F1 3 0 R /F2 ${JAPANESE_FONT} >> >> /Contents ${5 + 2 * at} 0 R >>`,
        `<< /Length ${stream.length} >>\nstream\n${stream}\nendstream`,
      ];
    }),
  ];
  let body = "%PDF-1.4\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [at, object] of objects.entries()) {
    table += `${String(body.length).padStart(10, "0")} 00000 n \n`;
    body += `${at + 1} 0 obj\n${object}\nendobj\n`;
  }
  return Buffer.from(
    `${body}${table}trailer\n<< /Size ${objects.length + 1} /Root 1 0 R >>\nstartxref\n${body.length}\n%%EOF`,
    "latin1",
  );
}

/** A DOCX of paragraphs, each a text or `[style, text]`; tables, each `{ rows }`; and other parts, each `{ xml }`. */
export function docx(blocks) {
  const paragraph = (block) => {
    const [style, text] = typeof block === "string" ? ["Normal", block] : block;
    return `<w:p><w:pPr><w:pStyle w:val="${style}"/></w:pPr><w:r><w:t>${text}</w:t></w:r></w:p>`;
  };
  const row = (cells) => `<w:tr>${cells.map((cell) => `<w:tc>${paragraph(cell)}</w:tc>`).join("")}</w:tr>`;
  const body = blocks.map((block) =>
    block.rows ? `<w:tbl>${block.rows.map(row).join("")}</w:tbl>` : (block.xml ?? paragraph(block)),
  );
  const namespace = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
  return new JSZip()
    .file("word/document.xml", `<w:document xmlns:w="${namespace}"><w:body>${body.join("")}</w:body></w:document>`)
    .generateAsync({ type: "nodebuffer", compression: "DEFLATE" });
}
