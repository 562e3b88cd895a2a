<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="pensionTab" label="Pension solvency">
        <group id="pensionWorkbook" label="Workbook">
          <button id="pensionNewSimple" label="New simple" size="large" imageMso="FileNew" onAction="PfNewSimple"
            supertip="A new workbook with only the standard model, entered risk by risk."/>
          <button id="pensionNew" label="New full" size="large" imageMso="FileNew" onAction="PfNewWorkbook"
            supertip="A new workbook with holdings, cash flows and every model."/>
          <button id="pensionUpdate" label="Bring up to date" size="large" imageMso="Refresh" onAction="PfUpdate"
            supertip="A copy of this workbook in the current layout, with room for every row and with current results."/>
        </group>
        <group id="pensionImport" label="Import">
          <button id="pensionHoldings" label="Holdings" size="large" imageMso="ImportExcel" onAction="PfImportHoldings"
            supertip="Take the holdings from a custodian's or asset manager's file."/>
          <button id="pensionCurve" label="Curve" size="large" imageMso="ChartTypeLineInsertGallery" onAction="PfImportCurve"
            supertip="Take the zero curve from a file, such as DNB's."/>
          <button id="pensionCashFlows" label="Cash flows" size="large" imageMso="ImportTextFile" onAction="PfImportCashFlows"
            supertip="Take the liabilities' cash flows from a file."/>
          <button id="pensionMembers" label="Members" size="large" imageMso="AddressBook" onAction="PfImportMembers"
            supertip="Calculate the cash flows, and S6 if you wish, from a member file and a mortality table."/>
        </group>
        <group id="pensionCheck" label="Check">
          <button id="pensionFigure" label="Explain this figure" size="large" imageMso="FunctionWizard" onAction="PfExplainFigure"
            supertip="The selected figure's formula, its numbers and its source."/>
          <button id="pensionWhy" label="Explain this error" size="large" imageMso="ErrorChecking" onAction="PfExplainCell"
            supertip="Why the function in the selected cell refuses its input."/>
          <button id="pensionCompare" label="Compare with a model" size="large" imageMso="ReviewCompareTwoVersions" onAction="PfCompare"
            supertip="Set this workbook's figures against another model's, and find where they part."/>
          <button id="pensionMovement" label="Movement" size="large" imageMso="ChartTypeColumnInsertGallery" onAction="PfMovement"
            supertip="Split the change in required capital since an earlier quarter's workbook."/>
        </group>
        <group id="pensionReport" label="Report">
          <button id="pensionFill" label="Fill in a form" size="large" imageMso="FileSaveAs" onAction="PfFill"
            supertip="Write this workbook's figures into a copy of someone else's form."/>
          <button id="pensionMap" label="Propose a mapping" size="large" imageMso="HyperlinkInsert" onAction="PfMap"
            supertip="Find our figures' cells in a form or model from its labels, for you to check."/>
        </group>
        <group id="pensionGroup" label="pension-udfs">
          <button id="pensionDoctor" label="Check installation" size="large" imageMso="AddInManager" onAction="PfCheckInstallation"
            supertip="Look for what is wrong with the installation, and open the self-test."/>
          <button id="pensionHelp" label="Help" size="large" imageMso="Help" onAction="PfHelp"
            supertip="Every function and its arguments, in your browser."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
