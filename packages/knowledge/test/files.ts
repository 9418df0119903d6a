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

/** A PDF with these texts as its pages. An empty text gives a page with only a drawing, as a scan has. */
export function pdf(lines) {
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    `<< /Type /Pages /Kids [${lines.map((_, at) => `${4 + 2 * at} 0 R`).join(" ")}] /Count ${lines.length} >>`,
    "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>",
    ...lines.flatMap((line, at) => {
      const stream = line
        ? `BT /F1 12 Tf 72 720 Td (${line.replaceAll("\n", ") Tj 0 -14 Td (")}) Tj ET`
        : "72 72 400 600 re f";
      return [
        `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Resources << /Font << /F1 3 0 R >> >> /Contents ${5 + 2 * at} 0 R >>`,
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

/** A DOCX of paragraphs, each a text or `[style, text]`, and tables, each `{ rows }`. */
export function docx(blocks) {
  const paragraph = (block) => {
    const [style, text] = typeof block === "string" ? ["Normal", block] : block;
    return `<w:p><w:pPr><w:pStyle w:val="${style}"/></w:pPr><w:r><w:t>${text}</w:t></w:r></w:p>`;
  };
  const row = (cells) => `<w:tr>${cells.map((cell) => `<w:tc>${paragraph(cell)}</w:tc>`).join("")}</w:tr>`;
  const body = blocks.map((block) =>
    block.rows ? `<w:tbl>${block.rows.map(row).join("")}</w:tbl>` : paragraph(block),
  );
  const namespace = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
  return new JSZip()
    .file("word/document.xml", `<w:document xmlns:w="${namespace}"><w:body>${body.join("")}</w:body></w:document>`)
    .generateAsync({ type: "nodebuffer", compression: "DEFLATE" });
}
