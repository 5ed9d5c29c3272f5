//! Each mark reaches the right row of the worksheet.
