<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="pensionTab" label="Pension solvency">
        <group id="pensionGroup" label="pension-udfs">
          <button id="pensionNew" label="New workbook" size="large" imageMso="FileNew" onAction="PfNewWorkbook"/>
          <button id="pensionWhy" label="Explain this error" size="large" imageMso="ErrorChecking" onAction="PfExplainCell"/>
          <button id="pensionHelp" label="Help" size="large" imageMso="Help" onAction="PfHelp"/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
